import { type Fix, replace } from "../../fixes/edit.js";
import { sourceOf } from "../../fixes/layout.js";
import type { Expression } from "../../python/ast.js";
import { contains } from "../../python/tree.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import { namesIn } from "../../semantic/syntax.js";
import { containerMadeBy } from "../../semantic/values/mutation.js";
import { classMadeBy } from "../containers/instances.js";
import { type Repetition, repetitionAt } from "./repeated.js";

/** The comprehension that makes an item for each slot. */
export function makeEach(repetition: Repetition, model: SemanticModel): Fix | null {
  const { node, item } = repetition;
  // A comprehension cannot see a class's variables, and in Python 2 it would overwrite `_`.
  const isSafe = model.scopes.scopeAround(node).kind !== "class" && !namesIn(node).some(({ id }) => id === "_");
  const losesComment = model.module.comments.some((comment) => contains(node, comment) && !contains(item, comment));
  const text = isSafe && !losesComment ? comprehensionFor(repetition, model) : null;
  const leaks = model.scopes.module.variables.has("_") && mayRunOnPython2(model);
  return text === null || leaks ? null : [replace(node, text)];
}

function comprehensionFor({ node, form, item, sources }: Repetition, model: SemanticModel): string | null {
  const inner = repetitionAt(item, model);
  const isShared = inner && (containerMadeBy(inner.item, model) ?? classMadeBy(inner.item, model));
  const each = isShared ? comprehensionFor(inner, model) : sourceOf(item, model);
  if (each === null) return null;
  const needsParentheses = ({ kind }: Expression): boolean =>
    ["Conditional", "Walrus"].includes(kind) || (sources.length > 1 && kind.endsWith("Operation"));
  const source = sources.map((one) => (needsParentheses(one) ? `(${sourceOf(one, model)})` : sourceOf(one, model)));
  if (form === "list") return `[${each} for _ in range(${source.join(" * ")})]`;
  const isPlainDict = node.kind === "Call" && model.qualifiedName(node.callee) === "dict.fromkeys";
  const key = ["key", "each_key"].find((name) => !namesIn(item).some(({ id }) => id === name));
  return isPlainDict && key ? `{${key}: ${each} for ${key} in ${source.join()}}` : null;
}
