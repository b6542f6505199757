/** Why a closure's frame may not get to a change with the closure still waiting, though the flow graph has a path. */
import { AWAITS_SIGNAL, SIGNALS } from "../../knowledge/naming/completion.js";
import type * as ast from "../../python/ast.js";
import { contains, statementOf } from "../../python/tree.js";
import { neverReturns } from "../../semantic/calls/never-returns.js";
import { findPath } from "../../semantic/flow/paths.js";
import type { Point, PointSet } from "../../semantic/flow/point.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Variable } from "../../semantic/scopes/scope.js";
import type { Confidence } from "../../semantic/settings.js";
import { methodCallOn, namesIn } from "../../semantic/syntax.js";
import type { StaleUse } from "../../semantic/values/stale.js";
import { capturesOf, type Closure, nameOf } from "./closure.js";

export function barriersFor(model: SemanticModel, closure: Closure): Point[] {
  return [...brokenStatements(model, closure), ...handshakes(model, closure), ...busyWaits(model, closure)];
}

/** How sure the use can be, once the conditions on the way from the closure to one of `changes`, and on to a call, count. */
export function feasibilityOf(
  model: SemanticModel,
  closure: ast.Node,
  { sink, confidence }: StaleUse,
  changes: PointSet,
  through?: PointSet,
): Confidence | null {
  // Looking for a path may cost other modules.
  if (confidence === "possible") return confidence;
  const flow = model.flowAround(closure);
  const made = flow.pointsOf(closure);
  const calls = sink.kind === "run" ? flow.pointsOf(sink.at) : [];
  const paths = [findPath(model, made, changes.points, through && { through })];
  if (calls.length > 0) paths.push(findPath(model, made, calls, { through: changes }));
  if (paths.includes("none"))
    return model.note(closure, "no path that can be taken changes its variable before it runs");
  // `on_exit(lambda: ...)` is named like a call that ends the run, but takes a callback.
  const own = statementOf(closure);
  const isOwnDoubt = own?.kind === "ExpressionStatement" && neverReturns(model, own, "repository") === "unknown";
  return paths.includes("unknown") && !isOwnDoubt ? "possible" : confidence;
}

/** A statement with a syntax error may have been the `break`, or the `join`, that made the code right. */
function brokenStatements(model: SemanticModel, closure: Closure): Point[] {
  const { invalidSoFar } = model.module.deferred;
  if (invalidSoFar.length === 0) return [];
  const around = namesIn(statementOf(closure) ?? closure).filter(
    (name) => !contains(closure, name) || name === nameOf(closure),
  );
  const involved = new Set(around.map(({ id }) => id));
  const matters = (invalid: ast.Invalid): boolean =>
    /\b(break|return|raise|continue|await|join|wait|result|clear|remove)\b/.test(model.textOf(invalid)) ||
    invalid.identifiers.some((identifier) => involved.has(identifier));
  return invalidSoFar.filter(matters).flatMap((invalid) => model.flowAround(closure).pointsOf(invalid));
}

/** The closure reports through an event or a queue, and its frame waits for that. */
function handshakes(model: SemanticModel, closure: Closure): Point[] {
  const signalled = capturesOf(closure, model).filter(({ reads }) =>
    reads.some(({ node }) => SIGNALS.has(methodCallOn(node)?.name ?? "")),
  );
  const flow = model.flowAround(closure);
  return signalled.flatMap(({ variable }) => waitsOn(variable, model).flatMap((wait) => flow.pointsOf(wait)));
}

/** The closure sets a flag with `nonlocal`, and its frame goes round a `while` loop until it has. */
function busyWaits(model: SemanticModel, closure: Closure): Point[] {
  const flow = model.flowAround(closure);
  const flags = model.scopes.scopeInside(closure).bindings.filter(({ variable }) => variable.scope.node !== closure);
  return flags
    .flatMap(({ variable }) => variable.ownReferences.map(({ node }) => statementOf(node)))
    .flatMap((loop) => (loop?.kind === "While" && loop.start > closure.end ? flow.pointsOf(loop, "done") : []));
}

const waitsOn = memoized((variable: Variable): ast.Node[] =>
  variable.references.flatMap(({ node }): ast.Node[] => {
    const method = methodCallOn(node);
    if (method) return AWAITS_SIGNAL.has(method.name) ? [method.call] : [];
    return node.parent?.kind === "Await" || node.parent?.kind === "Yield" ? [node.parent] : [];
  }),
);
