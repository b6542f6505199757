/**
 * Tests that are there for safety's sake, and of which nothing shows that they ever fail.
 *
 *     row = view.current_row()        match = re.search(pattern, text)
 *     if row is not None:             if match:
 *         title = row.title               title = match[1]
 *     show(title)                     show(title)
 *
 * Whether the first can fail is up to code out of sight; in real code it often cannot. `re.search` is known to give `None`.
 */
import { MAY_FIND_NOTHING } from "../../knowledge/naming/failures.js";
import type { Expression, Name } from "../../python/ast.js";
import { conditionsOf, isComparison } from "../../semantic/flow/conditions.js";
import { reaching } from "../../semantic/flow/reaching.js";
import type { SemanticModel } from "../../semantic/model.js";
import { receiverOf } from "../../semantic/scopes/classes.js";
import { callGiven, callOf, isNone, lastName } from "../../semantic/syntax.js";
import { isPlaceholder, valueGivenBy } from "../../semantic/values/expressions.js";
import type { Detour } from "./detours.js";

/** One that is as good as settled: `hasattr(self, …)`, `in sys.modules`, a value that was just used, a call that raises instead. */
export function isFormality(model: SemanticModel, detour: Detour): boolean {
  const { statement } = detour;
  const test = soleTestOf(detour);
  if (test?.kind === "Call") {
    const [first] = test.arguments;
    const asksItself = lastName(test.callee) === "hasattr" && first && receiverOf(first.value, model);
    return Boolean(asksItself) || test.arguments.some(({ keyword }) => keyword?.startsWith("raise"));
  }
  if (test?.kind === "Operation" && test.operands.some((one) => model.qualifiedName(one) === "sys.modules"))
    return true;
  const value = test && valueCheckedBy(test);
  const variable = value?.kind === "Name" ? model.scopes.variableOf(value) : null;
  const since = variable?.bindings.findLast(({ node }) => node.start < statement.start)?.node.start ?? Infinity;
  const around = conditionsOf(statement).length;
  return (variable?.references ?? []).some(
    ({ node }) =>
      since < node.start &&
      node.end < statement.start &&
      // An empty list has methods and a length too, so these rule out only `None`.
      (value === test ? node.parent?.kind === "Attribute" && !callOf(node.parent) : failsOnNone(node)) &&
      conditionsOf(node).length <= around,
  );
}

/** One that asks whether a value is there, where neither a caller nor anything in sight can leave it out. */
export function isPrecaution(model: SemanticModel, detour: Detour): boolean {
  const checksPresence = (test: Expression): boolean => {
    if (test.kind === "BooleanOperation") return test.operands.some(checksPresence);
    const value = valueCheckedBy(test);
    return value !== null && !mayBeAbsent(model, value);
  };
  const test = soleTestOf(detour);
  return test !== undefined && checksPresence(test);
}

function failsOnNone(name: Name): boolean {
  const { parent } = name;
  if (parent?.kind === "Attribute" || parent?.kind === "Subscript") return parent.object === name;
  const call = callGiven(name);
  return call !== null && lastName(call.callee) === "len";
}

function soleTestOf({ kind, statement }: Detour): Expression | undefined {
  return kind === "no-arm" && statement.kind === "If" ? statement.branches[0]?.test : undefined;
}

/** `x` in `if x:` and in `if x is not None:`. */
function valueCheckedBy(test: Expression): Expression | null {
  if (test.kind !== "Operation") return ["Name", "Attribute", "Subscript", "Walrus"].includes(test.kind) ? test : null;
  const [value, other] = test.operands;
  return value && other && /^(is not|!=)$/.test(test.operators.join()) && isNone(other) ? value : null;
}

function mayBeAbsent(model: SemanticModel, value: Expression): boolean {
  const mayBeNothing = (given: Expression): boolean => {
    if (given.kind === "Conditional") return [given.whenTrue, given.whenFalse].some(mayBeNothing);
    if (given.kind === "Await" || given.kind === "Walrus") return mayBeNothing(given.value);
    if (given.kind === "Call") return MAY_FIND_NOTHING.has(lastName(given.callee));
    return isPlaceholder(given, model) || isComparison(given);
  };
  const holder = value.kind === "Subscript" ? value.object : value;
  const variable = holder.kind === "Name" ? model.scopes.variableOf(holder) : null;
  if (!variable) return mayBeNothing(value);
  return reaching(model, variable, holder).bindings.some((binding) => {
    const given = valueGivenBy(binding);
    return binding.kind === "parameter" || (given !== null && mayBeNothing(given));
  });
}
