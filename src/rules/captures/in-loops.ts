/**
 * Captures that go stale because the loop around the closure goes round.
 *
 *     for row in rows:
 *         label = row.title
 *         button.on_click(lambda: show(label))
 *
 * The loop gives `label` a new value on each pass, so the lambda wants its own. It is stale if it outlives both the
 * loop's next pass and the next binding of `label`, on a path that can be taken. Binding `label` is safe because nothing
 * later in the same pass changes it.
 */
import { contains, statementOf } from "../../python/tree.js";
import { assignmentsOf, bindingAt, isUpdate } from "../../semantic/flow/bindings.js";
import { PointSet } from "../../semantic/flow/point.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding } from "../../semantic/scopes/scope.js";
import { type Confidence, weaker } from "../../semantic/settings.js";
import { assignedValue, type Loop, loopsAround, namesIn } from "../../semantic/syntax.js";
import { findStaleUse, type StaleUse } from "../../semantic/values/stale.js";
import type { Sink } from "../../semantic/values/step.js";
import { bindingsRepeatedBy, dependsOnLoop, varies } from "../../semantic/values/variation.js";
import { code } from "../rule.js";
import { barriersFor, feasibilityOf } from "./barriers.js";
import { canBind } from "./binding-safety.js";
import { type Capture, capturesOf, type Closure, nameOf, originOf } from "./closure.js";
import { hasRealValue, twinAfter } from "./reused.js";
import { changesOnEachPass, followsLoop, type Sharing, sharingOf, steers } from "./sharing.js";
import { isBehindFlag, isIdentifier, isOnLastPass, selectorOf } from "./single-pass.js";
import type { StaleCapture } from "./stale-capture.js";

/** A capture whose variable some loop changes, and which is not plainly shared. */
export interface LoopCapture extends Capture {
  /** The loops that change it, innermost first, and the last of them. */
  loops: Loop[];
  outermost: Loop;
  sharing: Sharing;
  /** An inner loop goes on updating it for the closure to see. */
  isSharedInside: boolean;
}

export const loopCapturesOf = memoized((closure: Closure, model: SemanticModel): LoopCapture[] => {
  const around = loopsAround(closure);
  if (around.length === 0) return [];
  return capturesOf(closure, model).flatMap((capture): LoopCapture[] => {
    const all = around
      .filter((loop) => varies(model, capture.variable, loop))
      .map((loop) => ({ loop, sharing: sharingOf(model, capture, loop) }));
    if (all.length > 0 && all.every(({ sharing }) => sharing === "shared"))
      model.note(closure, `${code(capture.variable.name)} is carried through the loop, and shared on purpose`);
    const own = all.filter(({ sharing }) => sharing === "per-pass" || sharing === "position");
    const chosen = own.length > 0 ? own : all.filter(({ sharing }) => sharing !== "shared");
    const [first] = chosen;
    const outermost = chosen.at(-1)?.loop;
    if (!first || !outermost) return [];
    return [
      {
        ...capture,
        loops: chosen.map(({ loop }) => loop),
        outermost,
        sharing: first.sharing,
        isSharedInside: first !== all[0],
      },
    ];
  });
});

export function staleInLoop(model: SemanticModel, capture: LoopCapture): StaleCapture | null {
  const { closure, variable, loops, outermost } = capture;
  const origin = originOf(model, capture);
  if (!origin) return null;
  const flow = model.flowAround(closure);
  const query = { origin, barriers: barriersFor(model, closure), counts: isNotLeftOver };
  const heads = new PointSet(loops.flatMap((loop) => flow.pointsOf(loop, "next")));
  const survival = findStaleUse(model, { ...query, changes: heads });
  if (!survival) return model.note(closure, `it is done with before the loop changes ${code(variable.name)}`);

  // What comes before the closure can only be reached by going round, so it is surely another pass's doing.
  const inLoop = bindingsRepeatedBy(model, variable, outermost);
  const early = inLoop.length === 1 ? inLoop : inLoop.filter(({ node }) => node.start < closure.start);
  const changes = assignmentsOf(early.length > 0 ? early : inLoop, model);
  const use = findStaleUse(model, { ...query, changes });
  const intent = use && confidenceOfIntent(model, capture, use);
  if (use && !intent) return model.note(closure, `${code(variable.name)} seems to be shared on purpose`);
  const feasibility = use && feasibilityOf(model, closure, use, changes, heads);
  if (!use || !intent || !feasibility) return null;
  const loop = loops.find((candidate) =>
    contains(candidate.kind === "ForClause" ? (candidate.parent ?? candidate) : candidate, use.change.node),
  );
  const confidence = weaker(weaker(survival.confidence, feasibility), intent);
  return {
    ...capture,
    cause: "loop",
    use,
    loop: loop ?? outermost,
    confidence,
    // Were the callee to run it at once, binding would change nothing. Were the variable shared on purpose, it would.
    canBind: intent === "certain" && canBindInLoop(model, capture),
  };
}

/** A loop at the top of a module leaves its last function behind, which nobody means to use. */
export function isNotLeftOver({ kind, shape }: Sink): boolean {
  return kind !== "export" || shape.kind === "container";
}

/** How sure it is that the closure wants the value of its own pass. Null: it does not. */
function confidenceOfIntent(
  model: SemanticModel,
  capture: LoopCapture,
  { sink, holder, isListed }: StaleUse,
): Confidence | null {
  const { closure, variable, sharing, outermost } = capture;
  const isForOneItem = ({ node }: Binding): boolean => {
    const selector = selectorOf(model, node, outermost);
    return selector !== null && isIdentifier(selector);
  };
  const [binding, ...others] = bindingsRepeatedBy(model, variable, outermost);
  if (isOnLastPass(closure, outermost) || (binding && others.length === 0 && isForOneItem(binding))) return "possible";
  if (binding?.kind === "with" && followsLoop(capture, outermost)) return "possible";
  // One that is made just once may be there to show the latest value.
  if (sharing === "per-pass") return isBehindFlag(model, closure, outermost) ? "likely" : "certain";
  const isOnlyOne = sink.kind === "keep" && sink.isReplaced;
  if (sharing === "position") return isOnlyOne ? "possible" : "certain";
  if (isOnlyOne || holder === nameOf(closure)) return null;
  if (differsOtherwise(model, closure, outermost)) return sharing === "summary" ? null : "possible";
  // Nobody lists closures that all do the same, and only this variable can tell them apart.
  if (isListed && changesOnEachPass(model, capture, outermost)) return "certain";
  const isCollected = sink.shape.kind === "container" || sink.kind !== "keep";
  return sharing === "unclear" || isCollected || steers(model, variable, outermost) ? "likely" : "possible";
}

/** Whether something else already tells one pass's closure from the next. */
function differsOtherwise(model: SemanticModel, closure: Closure, loop: Loop): boolean {
  if (loopCapturesOf(closure, model).some(({ sharing }) => sharing === "per-pass" || sharing === "position"))
    return true;
  const given =
    closure.kind === "Comprehension"
      ? [closure.clauses[0]?.iterable]
      : closure.parameters.items.map((item) => item.default);
  return given.some((value) => value && dependsOnLoop(model, value, loop));
}

/** Binding is wrong if the closure is meant to see what the rest of its own pass does to the variable. */
export function canBindInLoop(model: SemanticModel, capture: LoopCapture): boolean {
  const { closure, variable, loops, sharing, isSharedInside } = capture;
  if (isSharedInside || !canBind(model, capture)) return false;
  const flow = model.flowAround(closure);
  const heads = new PointSet(loops.flatMap((loop) => flow.pointsOf(loop, "next")));
  const changes = assignmentsOf(bindingsRepeatedBy(model, variable, capture.outermost), model);
  const late = [...flow.reachable(flow.pointsOf(closure), changes, { avoiding: heads, firstOnly: true })];
  if (late.length === 0) return true;

  const origin = originOf(model, capture);
  const isRun = ({ kind }: Sink): boolean => kind === "run";
  if (origin && findStaleUse(model, { origin, changes, barriers: heads.points, repairs: heads.points, counts: isRun }))
    return false;
  return late.every((change) => {
    const binding = bindingAt(model, variable, change);
    if (!binding || mentions(model, binding, closure)) return false;
    return sharing === "per-pass"
      ? twinAfter(model, capture, change) !== null && hasRealValue(model, capture)
      : movesOn(model, binding, capture.outermost);
  });
}

function mentions(model: SemanticModel, { node }: Binding, closure: Closure): boolean {
  const statement = statementOf(node) ?? node;
  const own = nameOf(closure);
  const holder = own && model.scopes.variableOf(own);
  return (
    contains(statement, closure) ||
    (holder !== null && namesIn(statement).some((name) => model.scopes.variableOf(name) === holder))
  );
}

/** `offset += size`, `previous = item`, `line = file.readline()` once more. */
function movesOn(model: SemanticModel, binding: Binding, loop: Loop): boolean {
  const value = assignedValue(binding.node);
  if (isUpdate(model, binding) || steers(model, binding.variable, loop)) return true;
  return value?.kind === "Name" || value?.kind === "Attribute" || value?.kind === "Subscript";
}
