/** Captures whose variable is deleted, by `del` or by the end of an `except ... as` block. */
import { descendants, statementOf } from "../../python/tree.js";
import { mayBePython2 } from "../../semantic/dialect.js";
import { assignmentsOf, bindingsIn, deletionsOf, isWrittenElsewhere } from "../../semantic/flow/bindings.js";
import { reaching } from "../../semantic/flow/reaching.js";
import { memoized, perModule } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding } from "../../semantic/scopes/scope.js";
import { loopsAround, namesIn } from "../../semantic/syntax.js";
import { findStaleUse, type StaleUse } from "../../semantic/values/stale.js";
import type { Sink } from "../../semantic/values/step.js";
import { barriersFor, feasibilityOf } from "./barriers.js";
import { canBind } from "./binding-safety.js";
import { type Capture, originOf } from "./closure.js";
import { isUsedBefore, passesBeforeChange } from "./earlier-uses.js";
import type { StaleCapture } from "./stale-capture.js";

export function staleByDeletion(model: SemanticModel, capture: Capture): StaleCapture | null {
  const { closure, variable } = capture;
  const frame = model.frameAround(closure);
  const bindings = bindingsIn(model, variable, frame);
  if (!mayBeDeleted(bindings, model) || isWrittenElsewhere(variable, frame, model) || guardsAgainstAbsence(capture))
    return null;
  if (frame.kind === "Module" && closure.kind === "FunctionDef" && lastStarImport(model) > closure.start) return null;
  const origin = reaching(model, variable, closure).bindings.length > 0 ? originOf(model, capture) : null;
  if (!origin) return null;
  const [deletions, assignments] = [deletionsOf(bindings, model), assignmentsOf(bindings, model)];
  const counts = (sink: Sink): boolean => sink.kind !== "export" || !isUsedBefore(model, origin, Infinity);
  const use = findStaleUse(model, {
    origin,
    changes: deletions,
    // A later exception does not bring this one back.
    repairs: assignments.points.filter(({ node }) => node.parent?.kind !== "Handler"),
    barriers: barriersFor(model, closure),
    counts,
  });
  const isHandler = use?.change.node.parent?.kind === "Handler";
  const feasibility = use && !(isHandler && mayBePython2(model)) ? feasibilityOf(model, closure, use, deletions) : null;
  if (!use || !feasibility) return null;
  // A `del` of anything but a loop's leftover is there to free memory, which binding would prevent.
  const freesMemory = !isHandler && !bindings.some(({ kind }) => kind === "for");
  const isDoubtful = isConditionalCleanUp(use) || (freesMemory && mayBeDoneWith(model, use));
  if (isDoubtful) model.note(closure, "it may have been called for the last time before the `del`");
  const confidence = isDoubtful ? "possible" : feasibility;
  const flow = model.flowAround(closure);
  const heads = loopsAround(closure).flatMap((loop) => flow.pointsOf(loop, "next"));
  const next = flow.reachable(flow.pointsOf(closure), assignments, {
    avoiding: deletions.with(heads),
    firstOnly: true,
  });
  const changesFirst = [...next].some(({ node }) => node.parent?.kind !== "Handler");
  return {
    ...capture,
    cause: "deleted",
    use,
    confidence,
    canBind: (confidence === "certain" || !freesMemory) && !changesFirst && canBind(model, capture),
  };
}

const mayBeDeleted = memoized((bindings: readonly Binding[]) =>
  bindings.some(({ kind }) => kind === "delete" || kind === "except"),
);

/** Such an import may replace any definition above it, as when a module has a faster twin in C. */
const lastStarImport = perModule((model: SemanticModel): number => {
  if (!model.scopes.module.hasStarImport) return -1;
  const topLevel = descendants(model.module, ({ kind }) => kind !== "FunctionDef" && kind !== "ClassDef");
  return topLevel.findLast((node) => node.kind === "Import" && node.isStar)?.start ?? -1;
});

/** A module that deletes a name only in some branch may know that nothing there calls its readers. */
function isConditionalCleanUp({ sink, change }: StaleUse): boolean {
  const statement = statementOf(change.node);
  return sink.kind === "export" && statement?.kind === "Delete" && statement.parent?.kind !== "Module";
}

/** An object that has the closure may never call it again, and any call made while a keeper had it may have been its last use. */
function mayBeDoneWith(model: SemanticModel, use: StaleUse): boolean {
  return use.sink.shape.kind === "owner" || passesBeforeChange(model, use, ({ kind }) => kind === "Call");
}

function guardsAgainstAbsence({ closure }: Capture): boolean {
  return namesIn(closure).some(({ id }) => id === "NameError");
}
