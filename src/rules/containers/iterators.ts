import {
  FILE_READERS,
  LAZY_SINCE_PYTHON_3,
  ONE_SHOT_FUNCTIONS,
  ONE_SHOT_METHODS,
} from "../../knowledge/libraries/iterators.js";
import type { Expression } from "../../python/ast.js";
import { resolveCallee } from "../../semantic/calls/resolve.js";
import { mayBePython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesNamed } from "../../semantic/scopes/classes.js";
import { isObscured } from "../../semantic/scopes/visibility.js";
import { isGeneratorExpression, lastName } from "../../semantic/syntax.js";

/** The library function that `callee` surely is, if it returns an iterator. */
export function lazyFunctionOf(callee: Expression, model: SemanticModel): string | null {
  const name = model.qualifiedName(callee);
  if (name === null || !ONE_SHOT_FUNCTIONS.has(name)) return null;
  if (callee.kind !== "Name" || model.scopes.variableOf(callee)) return name;
  if (model.scopes.module.hasStarImport || isObscured(callee.id, model.module, model)) return null;
  return LAZY_SINCE_PYTHON_3.has(name) && mayBePython2(model) ? null : name;
}

/** Whether `value` is a new iterator, which gives its items once. */
export function makesIterator(value: Expression, model: SemanticModel): boolean {
  if (value.kind !== "Call") return isGeneratorExpression(value);
  if (lazyFunctionOf(value.callee, model) !== null) return true;
  // A reader starts again if its file does.
  if (FILE_READERS.has(model.qualifiedName(value.callee) ?? "")) return attributesNamed("seek", model).length === 0;
  const owner = value.callee.kind === "Attribute" && value.callee.attribute === "glob" ? value.callee.object : null;
  if (owner?.kind === "Call" && model.qualifiedName(owner.callee) === "pathlib.Path") return true;
  const callee = resolveCallee(model, value.callee);
  if (!callee) return value.callee.kind === "Attribute" && ONE_SHOT_METHODS.has(value.callee.attribute);
  const { node, model: home } = callee;
  // A decorator may collect the items, or make a context manager of the generator.
  const isPlain =
    node.kind === "FunctionDef" && node.decorators.every((one) => /^(static|class)method$/.test(lastName(one)));
  return isPlain && home.scopes.scopeInside(node).isGenerator;
}
