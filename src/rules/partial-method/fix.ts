import { type Fix, insert, replace } from "../../fixes/edit.js";
import { indentOf, indentStep, sourceOf } from "../../fixes/layout.js";
import { spellingOf } from "../../fixes/qualify.js";
import { freshName } from "../../fixes/rename.js";
import type { Expression } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import { onlyBinding } from "../../semantic/flow/bindings.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { PartialMethod } from "./partials.js";

/** Turns a `partial` on a class into something that is given `self`. */
export function makeMethod(model: SemanticModel, method: PartialMethod): Fix | null {
  const { call } = method;
  const { callee } = call;
  const atHand =
    callee.kind === "Attribute"
      ? `${model.textOf(callee.object)}.partialmethod`
      : spellingOf("functools.partialmethod", call, model);
  if (atHand !== null && !mayRunOnPython2(model)) return [replace(callee, atHand)];
  return asDefinition(model, method) ?? withImport(model, call.callee);
}

/** Adds `partialmethod` to the import that brings in `partial`. */
function withImport(model: SemanticModel, callee: Expression): Fix | null {
  const alias = callee.kind === "Name" ? onlyBinding(model.scopes.variableOf(callee))?.node.parent : null;
  if (!alias || mayRunOnPython2(model) || freshName("partialmethod", model) !== "partialmethod") return null;
  return [insert(alias.end, ", partialmethod"), replace(callee, "partialmethod")];
}

/** In a class body, with only constants to pass by position, an ordinary `def` says it best. */
function asDefinition(model: SemanticModel, { call, target, definition }: PartialMethod): Fix | null {
  const statement = call.parent;
  if (statement?.kind !== "Assign" || statement.parent?.kind !== "ClassDef" || definition.parent !== statement.parent)
    return null;
  const [name, ...others] = statement.targets;
  const given = call.arguments.slice(1);
  const indent = indentOf(statement, model);
  const isConstant = given.every(
    ({ value, stars, keyword }) =>
      stars === 0 && keyword === null && descendants(value).every(({ kind }) => kind === "Constant"),
  );
  const isRebound = target.kind !== "Name" || model.scopes.variableOf(target)?.bindings.length !== 1;
  if (name?.kind !== "Name" || others.length > 0 || indent === null || !isConstant || isRebound) return null;

  const passed = [...given.map((argument) => sourceOf(argument, model)), "*args", "**kwargs"];
  const body = `return self.${target.id}(${passed.join(", ")})`;
  return [
    replace(statement, `def ${name.id}(self, *args, **kwargs):\n${indent}${indentStep(statement, model)}${body}`),
  ];
}
