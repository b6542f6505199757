/**
 * Changes to a default in which no other argument has a say, so that the next call would have made them itself.
 *
 *     if not steps:                 if IS_HEADLESS:                  options["title"] = options["name"]
 *         steps.append(Start())         flags.append("no-ui")
 */
import type { Name, Node } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import { isParameter } from "../../semantic/flow/bindings.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { TRUTHY } from "../../semantic/flow/constraint.js";
import { assignedValue, lastName, loopsAround, namesIn } from "../../semantic/syntax.js";
import { isLiteral } from "../../semantic/values/expressions.js";
import { type Change, isRuledOut, siteOf } from "../containers/sharing.js";

export function isAlikeForAllCalls({ model, node: mutation, holder }: Change): boolean {
  const isItself = ({ id }: Name): boolean => holder.kind === "Name" && id === holder.id;
  const isOtherArgument = (name: Name): boolean => !isItself(name) && isParameter(name, model);
  if (isRuledOut(holder, model, TRUTHY)) return !namesIn(siteOf(mutation)).some(isOtherArgument);

  const tests = conditionsOf(mutation.node).map(({ test }) => test);
  if (mutation.isNested || tests.flatMap(namesIn).some(isOtherArgument)) return false;
  const decides = (test: Node): boolean =>
    !namesIn(test).every(isItself) || (test.kind === "Operation" && test.operators.join() === "not in");
  if (appendsConstant(mutation.node)) return tests.some(decides);
  const value = fixedEntrySetBy(mutation.node);
  const isSteady = (name: Name): boolean => isItself(name) || model.scopes.variableOf(name)?.scope.kind === "module";
  // A sum may count the calls.
  return (
    value !== null && namesIn(value).every(isSteady) && !descendants(value).some(({ kind }) => kind === "Operation")
  );
}

function appendsConstant(node: Node): boolean {
  const isAppend = node.kind === "Call" && lastName(node.callee) === "append" && loopsAround(node).length === 0;
  return isAppend && node.arguments.every(({ value }) => isLiteral(value));
}

function fixedEntrySetBy(node: Node): Node | null {
  return node.kind === "Subscript" && isLiteral(node.index) ? assignedValue(node) : null;
}
