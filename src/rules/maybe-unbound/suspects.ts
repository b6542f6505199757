/**
 * Finds the path that best shows a read to be unbound. It looks first among paths without the turns that real runs
 * seldom take: an empty loop, a chain of cases that all fail, a call that has no reason to raise. If only those lead to
 * the read, the finding stays `possible`.
 */
import type { Name, Node } from "../../python/ast.js";
import { contains, dottedName } from "../../python/tree.js";
import { mayBePython2 } from "../../semantic/dialect.js";
import { bindingAt, bindingsIn, isUpdate } from "../../semantic/flow/bindings.js";
import { isTested } from "../../semantic/flow/conditions.js";
import { isCounting } from "../../semantic/flow/loops.js";
import type { PathOptions } from "../../semantic/flow/paths.js";
import { type Point, PointSet } from "../../semantic/flow/point.js";
import { reaching } from "../../semantic/flow/reaching.js";
import { findUnboundPath } from "../../semantic/flow/unbound.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Variable } from "../../semantic/scopes/scope.js";
import { hasBreak, loopsAround, namesIn } from "../../semantic/syntax.js";
import { type Detour, detourOn, detoursAround, failsIn, failureOn } from "./detours.js";
import { isCredible } from "./failures.js";
import { isChainOfCases } from "./guards.js";
import { doubtAbout } from "./doubts.js";
import { isFormality, isPrecaution } from "./precautions.js";

export interface Suspect {
  read: Name;
  variable: Variable;
  detour: Detour;
  /** What raises, where the detour is a handler or a `finally`. */
  failure: Node | null;
  /** The bindings whose value the read gets on other paths. */
  served: Binding[];
  /** The path also has to miss a binding in an earlier statement. */
  needsOtherTurns: boolean;
  /** Why it is not to be posted. */
  doubt: string | null;
}

export function suspectAt(model: SemanticModel, variable: Variable, read: Name): Suspect | null {
  const own = bindingsIn(model, variable, model.frameAround(read));
  const { bindings: served, unboundFrom } = reaching(model, variable, read);
  const givers = own.filter((one) => (served.length > 0 ? served.includes(one) : one.kind !== "delete"));
  // `size = scale(size)` needs a value itself, so missing it is not the cause.
  const earlier = givers.filter((one) => one.node.start < read.start && !isUpdate(model, one));
  const detours = detoursAround(model, earlier.length > 0 ? earlier : givers, read);
  const isHandlersEnd = ({ kind, node }: Point): boolean => kind === "unbind" && node.parent?.kind === "Handler";

  const search = (options?: PathOptions): Suspect | null => {
    const witness = findUnboundPath(model, variable, read, options);
    if (witness === "none") return null;
    if (witness === "unknown") return model.note(read, "the search for a path that leaves it unbound gave no answer");
    const { points } = witness;
    const [start] = points;
    const remover = start && bindingAt(model, variable, start);
    const removal: Detour | null =
      start && remover
        ? { kind: "removal", point: start, statement: remover.node.parent ?? read, missed: remover }
        : null;
    const detour = remover?.kind === "except" ? removal : (detourOn(points, detours) ?? removal);
    // Python 2 keeps the name of an exception.
    if (!detour || (remover?.kind === "except" && mayBePython2(model))) return null;
    const needsOtherTurns = points.some(
      (point) => (detours.get(point)?.statement.end ?? Infinity) <= detour.statement.start,
    );
    const suspect = {
      read,
      variable,
      detour,
      failure: failureOn(points, detour.statement),
      served,
      needsOtherTurns,
      doubt: null,
    };
    return { ...suspect, doubt: doubtAbout(model, suspect, points) };
  };

  const handlerEnds = unboundFrom.filter(isHandlersEnd);
  const removed = handlerEnds.length > 0 ? search({ through: new PointSet(handlerEnds) }) : null;
  if (removed?.detour.missed.kind === "except") return removed;
  const any = search();
  if (!any) return null;
  let doubted: Suspect | null = null;
  for (const options of usualPaths(model, [...detours.values()], read)) {
    const found = search(options);
    if (found?.doubt === null) return found;
    doubted ??= found;
  }
  return doubted ?? { ...any, doubt: "real runs seldom take that path" };
}

/** The paths on which nothing fails, and then, for each handler and `finally`, those on which something credibly does. */
function* usualPaths(model: SemanticModel, detours: readonly Detour[], read: Name): Generator<PathOptions> {
  const isSeldom = (detour: Detour): boolean => {
    if (detour.kind === "loop" || isChainOfCases(model, detour, detours) || isFormality(model, detour)) return true;
    // A read that is itself a test shows that the author expects the binding to be skipped.
    return !isTested(read) && isPrecaution(model, detour);
  };
  const seldom = new Set(detours.filter(isSeldom).map(({ point }) => point));
  const catchers = detours.filter(({ kind }) => kind === "handler" || kind === "finally");
  const loops = new Set(detours.filter(({ kind }) => kind === "loop").map(({ statement }) => statement));
  const isUsual = (point: Point): boolean =>
    !seldom.has(point) &&
    !(point.kind === "skip" && loops.has(point.node)) &&
    !catchers.some(
      ({ statement }) =>
        failsIn(statement, point) ||
        (point.kind === "error" && contains(statement, point.node) && !contains(point.node, statement)),
    );
  yield { allow: isUsual };
  for (const catcher of catchers.slice(0, 8)) {
    const goesOn = !contains(catcher.statement, read);
    const rivals = catchers.filter(
      ({ kind, statement }) => kind === catcher.kind && statement === catcher.statement && kind === "handler",
    );
    const isRival = (point: Point): boolean => point !== catcher.point && rivals.some((rival) => rival.point === point);
    // A loop of attempts ends when the last of them has failed.
    const attempts = attemptsAround(model, catcher.statement);
    const isLastRetry = ({ kind, node }: Point): boolean => kind === "done" && node === attempts;
    const allow = (point: Point): boolean =>
      failsIn(catcher.statement, point)
        ? isCredible(model, point.node, catcher, goesOn)
        : (isUsual(point) || isLastRetry(point)) && !isRival(point);
    yield { allow, through: new PointSet([catcher.point]) };
  }
}

/** `for attempt in range(3)` around a `try` that does the same each time. Where it tries alternatives, the last may be sure. */
function attemptsAround(model: SemanticModel, statement: Node): Node | null {
  const [loop] = loopsAround(statement);
  if (loop?.kind !== "For" || statement.kind !== "Try" || !hasBreak(loop)) return null;
  // The facts follow no count that goes down, and so would miss a handler that leaves on the last attempt.
  if (loop.iterable.kind === "Call" && loop.iterable.arguments.length === 3) return null;
  const counter = dottedName(loop.target);
  return isCounting(loop, model) && !statement.body.flatMap(namesIn).some(({ id }) => id === counter) ? loop : null;
}
