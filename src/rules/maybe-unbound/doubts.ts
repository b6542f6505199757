/** Why a path that leaves a name unbound may still not be worth a comment. */
import { OCCASIONAL_BUILTINS } from "../../knowledge/builtins.js";
import { isNamedAsTests } from "../../knowledge/naming/failures.js";
import type { Name, Node } from "../../python/ast.js";
import { contains, descendants, dottedName, statementOf } from "../../python/tree.js";
import { conditionsOf, isTested } from "../../semantic/flow/conditions.js";
import type { Point } from "../../semantic/flow/point.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Variable } from "../../semantic/scopes/scope.js";
import { outerVariable } from "../../semantic/scopes/visibility.js";
import { blockOf, loopsAround, namesIn, repeats } from "../../semantic/syntax.js";
import { hasOwnCatch } from "../probes.js";
import type { Detour } from "./detours.js";
import { failsCommonly } from "./failures.js";
import { guardsOn, isAskedBefore, isTied } from "./guards.js";
import type { Suspect } from "./suspects.js";

const CARRIED = "the value may be carried from pass to pass on purpose";

export function doubtAbout(model: SemanticModel, suspect: Suspect, path: readonly Point[]): string | null {
  const { read, variable, detour, served, failure } = suspect;
  const { kind, point, statement, missed } = detour;
  if (hiddenVariable(model, variable) || variable.bindings.every((binding) => binding.kind === "except")) return null;
  if (kind === "removal" && missed.kind === "except") return null;
  if (variable.scope.kind === "module" && served.length === 0 && kind !== "removal")
    return "whoever runs the file may supply the name";
  if (kind !== "removal" && isNamedAsTests(model.path)) return "in a test, such a path is a failed test anyway";
  const isStandIn = /^(function|class)$/.test(missed.kind) || OCCASIONAL_BUILTINS.has(read.id);
  if (variable.scope.kind === "module" && statement.kind === "If" && isStandIn)
    return "a module that defines a name under a test gets it in some other way otherwise";
  if (hasOwnCatch(read, statement)) return "the read has a `try` of its own, which takes the error";
  if (kind === "no-arm" && suspect.needsOtherTurns) return "the tests that skip its bindings may exclude one another";
  if (kind === "first-pass") return isSkippingPass(read, missed, statement) ? null : CARRIED;
  if (mayBeStale(suspect) && isSetByLeadingItem(model, detour, read)) return CARRIED;

  const { around, exits } = guardsOn(path, detour, read);
  if ([...around, ...(isTested(read) ? [] : exits)].some((guard) => isTied(model, guard, detour, read)))
    return "a test before the read is tied to the binding";
  if (isTested(read)) return null;
  if (kind === "handler" && !contains(statement, read)) {
    if (failure && failsCommonly(failure)) return null;
    if (missed.kind === "import") return "a module that is imported under a `try` is seldom used without it";
    if (setsAnything(point.node)) return "the handler sets other values, which may steer round the read";
  }
  if (kind === "no-arm" || kind === "arm") {
    if (loopsAround(statement).some((loop) => !contains(loop, read))) return "another pass of the loop may have set it";
    if (isAskedBefore(model, detour)) return "an earlier test of the same variable may have settled this one";
  }
  return around.length > 0 ? "the read is under another condition, which may go with the first" : null;
}

function setsAnything(handler: Node): boolean {
  return descendants(handler).some(({ kind }) => kind === "Assign");
}

/** One item sets what later ones read: in a sibling arm, or under a test for the first of a group. */
function isSetByLeadingItem(model: SemanticModel, { statement, missed }: Detour, read: Name): boolean {
  const [loop] = loopsAround(statement);
  if (!loop || (statement.kind !== "If" && statement.kind !== "Match")) return false;
  // `key != previous_key`, `size > limit`.
  const isRunningValue = (name: Name): boolean => {
    const writes = model.scopes.variableOf(name)?.bindings.map(({ node }) => node) ?? [];
    return (
      writes.some(({ end }) => end < loop.start) && writes.some((node) => node.start > name.end && contains(loop, node))
    );
  };
  const tests = conditionsOf(missed.node).filter(({ test }) => contains(statement, test));
  return (
    contains(statement, read) ||
    isSetOnFirstPass(missed, loop) ||
    tests.some(({ test }) => namesIn(test).some(isRunningValue))
  );
}

/** Under `position == 1` or `group == groups[0]`. */
function isSetOnFirstPass({ node }: Binding, loop: Node): boolean {
  const isFirst = (one: Node): boolean =>
    one.kind === "Subscript"
      ? loop.kind === "For" &&
        namesIn(loop.iterable).some(({ id }) => id === dottedName(one.object)) &&
        isFirst(one.index)
      : one.kind === "Constant" && /^[01]$/.test(one.value);
  const isForFirst = (test: Node): boolean =>
    test.kind === "Operation" && test.operators.join() === "==" && test.operands.some(isFirst);
  return conditionsOf(node).some(({ test, holds }) => holds && contains(loop, test) && isForFirst(test));
}

/** The read is in a block that gives up on this pass, above a binding that every other pass makes. */
function isSkippingPass(read: Name, { node }: Binding, loop: Node): boolean {
  const statement = statementOf(read);
  return statementOf(node)?.parent === loop && statement !== null && blockOf(statement).at(-1)?.kind === "Continue";
}

/** The outer import that a function's own import of the same name hides. */
export function hiddenVariable(model: SemanticModel, { name, scope, bindings }: Variable): Variable | null {
  return bindings.every(({ kind }) => kind === "import") ? outerVariable(name, scope, model) : null;
}

/** Whether an earlier pass of a loop may have left a value behind. */
export function mayBeStale({ read, detour, served }: Suspect): boolean {
  return (
    detour.kind !== "removal" &&
    loopsAround(read).some((loop) => served.some(({ kind, node }) => kind !== "import" && repeats(loop, node)))
  );
}
