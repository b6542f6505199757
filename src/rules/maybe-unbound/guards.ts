/**
 * The facts see that `if a:` agrees with `if a:`. They do not see these, which are as good as exhaustive or agreed:
 *
 *     if kind == "csv": ...            try:
 *     elif kind == "tsv": ...              reply = fetch()
 *                                      except Timeout as timeout:
 *     A chain of cases.                    problems = describe(timeout)
 *                                      if not problems:          A guard that is tied to the binding.
 *                                          show(reply)
 */
import type { Expression, Name, Node } from "../../python/ast.js";
import { ancestors, contains, descendants, dottedName } from "../../python/tree.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { constantsIn } from "../../semantic/flow/constants.js";
import type { Point } from "../../semantic/flow/point.js";
import type { SemanticModel } from "../../semantic/model.js";
import { receiverOf } from "../../semantic/scopes/classes.js";
import { callOf, isFunction, loopsAround, namesIn, rootOf, writerOf } from "../../semantic/syntax.js";
import { mutationOf } from "../../semantic/values/mutation.js";
import type { Detour } from "./detours.js";

/** Several tests with no `else` that does anything, in one `if` or in a run of them that all bind; or a `match` with no `case _`. */
export function isChainOfCases(
  model: SemanticModel,
  { kind, point, statement }: Detour,
  all: readonly Detour[],
): boolean {
  if (statement.kind !== "If") return kind === "no-arm";
  const isIdleElse = point.node === statement && statement.orElse.every((one) => one.kind === "Pass");
  if (kind !== "no-arm") return isIdleElse && statement.branches.length > 1;
  const listsCases = (test: Expression): boolean =>
    test.kind === "Operation" &&
    test.operators.join() === "in" &&
    test.operands.some((one) => (constantsIn(model, one)?.length ?? 0) > 1);
  const isNextCase = (other: Detour): boolean =>
    other.kind === "no-arm" && other.statement !== statement && other.statement.parent === statement.parent;
  return (
    statement.branches.length > 1 || statement.branches.some(({ test }) => listsCases(test)) || all.some(isNextCase)
  );
}

/** The variables and attributes that the code mentions, in full: `job.state`, and not `job` as well. */
function pathsIn(model: SemanticModel, node: Node): string[] {
  return mentionsIn(node).flatMap((part) => (receiverOf(part, model) ? [] : (dottedName(part) ?? [])));
}

function mentionsIn(node: Node): Expression[] {
  return descendants(node).filter(
    (part): part is Expression =>
      (part.kind === "Name" || part.kind === "Attribute") &&
      !callOf(part) &&
      (part.parent?.kind !== "Attribute" || callOf(part.parent) !== null),
  );
}

export interface Guards {
  /** The tests and iterables around the read that are not around the detour too. */
  around: Node[];
  /** The tests on the way that could have left before it. */
  exits: Node[];
}

export function guardsOn(path: readonly Point[], { statement, point }: Detour, read: Name): Guards {
  const inArm = point.node !== statement && contains(point.node, read);
  const from = inArm && "body" in point.node && Array.isArray(point.node.body) ? (point.node.body[0]?.start ?? 0) : 0;
  const isLater = (node: Node): boolean =>
    contains(statement, read)
      ? node.start >= from && contains(statement, node) && node.parent?.parent !== statement
      : node.start >= statement.end || (node.end <= statement.start && !contains(node.parent ?? node, statement));
  const around = [
    ...conditionsOf(read).map(({ test }) => test),
    ...loopsAround(read).flatMap((loop) => (loop.kind === "While" || loop === statement ? [] : loop.iterable)),
  ];
  const exits = path.slice(path.lastIndexOf(point) + 1).flatMap(({ kind, node }) => {
    const choice = kind !== "arm" ? null : node.kind === "Branch" ? node.parent : node;
    if (choice?.kind !== "If" || contains(choice, read) || contains(choice, statement)) return [];
    const leaves = descendants(choice, (inner) => !isFunction(inner)).some((inner) => JUMPS.has(inner.kind));
    return leaves ? choice.branches.map(({ test }) => test) : [];
  });
  const isAroundBoth = new Set<Node>(conditionsOf(statement).map(({ test }) => test));
  return { around: around.filter((guard) => isLater(guard) && !isAroundBoth.has(guard)), exits };
}

const JUMPS = new Set(["Return", "Raise", "Continue", "Break"]);

/** Whether the guard reads what the detour's statement changes or tests, something made from that, or a setting beside it. */
export function isTied(model: SemanticModel, guard: Node, { statement, missed }: Detour, read: Name): boolean {
  // What the read's own handler works out says nothing of how far the `try` got.
  const end = contains(statement, read) && statement.kind === "Try" ? (statement.body.at(-1)?.end ?? 0) : statement.end;
  const changed = mentionsIn(statement).filter(
    (part) => part.end <= end && (writerOf(part) ?? mutationOf(part, model)),
  );
  const tests = conditionsOf(missed.node).flatMap(({ test }) => (contains(statement, test) ? test : []));
  const involved = new Set([...changed, ...tests].flatMap((part) => pathsIn(model, part)));
  involved.delete(read.id);
  const sourcesOf = (node: Node): Node[] =>
    mentionsIn(node)
      .flatMap((part) => (part.kind === "Name" ? (model.scopes.variableOf(part)?.bindings ?? []) : []))
      .flatMap(({ node: { parent } }) => (parent?.kind === "Assign" ? parent.value : []));
  const ownersIn = (node: Node): unknown[] =>
    mentionsIn(node).flatMap((part) => (part.kind === "Attribute" ? (dottedName(rootOf(part)) ?? []) : []));
  const owners = new Set(tests.flatMap(ownersIn));
  const tested = new Set(tests.flatMap(sourcesOf).flatMap((source) => pathsIn(model, source)));
  return (
    [guard, ...sourcesOf(guard)].some((node) => pathsIn(model, node).some((path) => involved.has(path))) ||
    pathsIn(model, guard).some((path) => tested.has(path)) ||
    ownersIn(guard).some((owner) => owners.has(owner))
  );
}

/** A variable that decides the detour is in the test of an earlier `if` too, or of one around it. */
export function isAskedBefore(model: SemanticModel, { point: { node }, statement, missed }: Detour): boolean {
  const branches = node.kind === "Branch" ? [node] : statement.kind === "If" ? statement.branches : [];
  const isInEarlierTest = (name: Name): boolean =>
    name.end < statement.start &&
    [...ancestors(name)].some((outer) => outer.kind === "Branch" && contains(outer.test, name));
  return branches
    .flatMap(({ test }) => namesIn(test))
    .flatMap((name) => (receiverOf(name, model) ? [] : (model.scopes.variableOf(name) ?? [])))
    .some(
      ({ scope, ownReferences }) => scope === missed.scope && ownReferences.some((one) => isInEarlierTest(one.node)),
    );
}
