/** Arms of a loop that run on one pass only, so that no later pass outdates what is made in them. */
import { IDENTIFIERS, LAST } from "../../knowledge/naming/loop-variables.js";
import { hasWord } from "../../knowledge/naming/name-words.js";
import type * as ast from "../../python/ast.js";
import { ancestors, contains, descendants, dottedName } from "../../python/tree.js";
import { type Condition, conditionsOf } from "../../semantic/flow/conditions.js";
import { constantOf } from "../../semantic/flow/constants.js";
import type { SemanticModel } from "../../semantic/model.js";
import { isNone, lastName, type Loop, namesIn, repeats, writerOf } from "../../semantic/syntax.js";
import { mutationOf } from "../../semantic/values/mutation.js";
import { dependsOnLoop } from "../../semantic/values/variation.js";

function conditionsIn(loop: Loop, node: ast.Node): Condition[] {
  return conditionsOf(node).filter(({ test }) => repeats(loop, test));
}

/** The two sides of an `==` or `is` that holds. */
function equalsOf({ test, holds }: Condition): ast.Expression[] {
  const isEquality =
    test.kind === "Operation" && (holds ? ["==", "is"] : ["!=", "is not"]).includes(test.operators.join());
  return isEquality ? test.operands : [];
}

/** Under `if is_last:`, `if i == count - 1:` or `if item is items[-1]:`. */
export function isOnLastPass(node: ast.Node, loop: Loop): boolean {
  const isLessOne = (part: ast.Node): boolean => {
    const one = part.kind === "Operation" && part.operators.join() === "-" ? part.operands.at(-1) : undefined;
    return one?.kind === "Constant" && one.value === "1";
  };
  const isNamedLast = (part: ast.Node): boolean => part.kind === "Name" && hasWord(part.id, LAST);
  return conditionsIn(loop, node).some((condition) => {
    const right = equalsOf(condition)[1];
    if (!right) return condition.holds && isNamedLast(condition.test);
    return isNamedLast(right) || isLessOne(right.kind === "Subscript" ? right.index : right);
  });
}

/** The test that singles out some items for `node`, as `item.kind == "lead"` does, and the part of the item that it reads. */
export function selectorOf(model: SemanticModel, node: ast.Node, loop: Loop): ast.Expression | null {
  for (const sides of conditionsIn(loop, node).map(equalsOf)) {
    const subject = sides.find((side) => dependsOnLoop(model, side, loop));
    if (
      subject &&
      sides.some((side) =>
        side.kind !== "Constant" ? constantOf(model, side) !== null : side.type === "string" || side.type === "number",
      )
    )
      return subject;
  }
  return null;
}

/** `name`, `item.name` and `item["id"]` are likely to single out just one. */
export function isIdentifier(selector: ast.Expression): boolean {
  const key = selector.kind === "Subscript" && selector.index.kind === "Constant" ? selector.index.value : null;
  return IDENTIFIERS.has(key ?? lastName(selector));
}

/** It is made under a condition that the same arm turns off: `if timer is None: timer = start(lambda: ...)`. */
export function isMadeOnce(model: SemanticModel, node: ast.Node, loop: Loop): boolean {
  const isChanged = (path: ast.Expression): boolean => writerOf(path) !== null || mutationOf(path, model) !== null;
  return conditionsIn(loop, node).some(({ test, holds }) => {
    const arm = [...ancestors(test)].find((outer) => outer.kind === "Branch");
    const testsAbsence = test.kind === "Operation" && (test.operands.some(isNone) || test.operators.includes("not in"));
    if (!arm || !contains(arm, node) || (holds && !testsAbsence && test.kind !== "Name")) return false;
    const tested = new Set(
      pathsIn(test)
        .filter(({ parent }) => parent?.kind !== "Attribute")
        .map(dottedName),
    );
    return arm.body.flatMap(pathsIn).some((path) => tested.has(dottedName(path)) && isChanged(path));
  });
}

/** Once for the whole loop: the test reads nothing that the pass has set, such as its key. */
export function isBehindFlag(model: SemanticModel, node: ast.Node, loop: Loop): boolean {
  const isSetByPass = (name: ast.Name): boolean =>
    model.scopes.variableOf(name)?.bindings.some((one) => repeats(loop, one.node) && one.node.end < name.start) ??
    false;
  return isMadeOnce(model, node, loop) && !conditionsIn(loop, node).some(({ test }) => namesIn(test).some(isSetByPass));
}

function pathsIn(node: ast.Node): ast.Expression[] {
  return descendants(node)
    .filter((inner) => inner.kind === "Name" || inner.kind === "Attribute")
    .filter((path) => dottedName(path) !== null);
}
