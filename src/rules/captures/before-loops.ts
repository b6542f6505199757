/** A function made before a loop, which reads the loop's variable and is stored on each pass as if each were its own. */
import { assignmentsOf, bindingsIn, isWrittenElsewhere, onlyBinding } from "../../semantic/flow/bindings.js";
import type { SemanticModel } from "../../semantic/model.js";
import { weaker } from "../../semantic/settings.js";
import { callOf, loopsAround, repeats } from "../../semantic/syntax.js";
import { findStaleUse } from "../../semantic/values/stale.js";
import type { Sink } from "../../semantic/values/step.js";
import { varies } from "../../semantic/values/variation.js";
import { barriersFor, feasibilityOf } from "./barriers.js";
import { type Capture, nameOf, originOf } from "./closure.js";
import { isNotLeftOver } from "./in-loops.js";
import { followsLoop } from "./sharing.js";
import type { StaleCapture } from "./stale-capture.js";

export function staleBeforeLoop(model: SemanticModel, capture: Capture): StaleCapture | null {
  const { closure, variable } = capture;
  const frame = model.frameAround(closure);
  const name = nameOf(closure);
  const bindings = bindingsIn(model, variable, frame);
  // A variable that has a value before the loop says where the loop is, for all to see.
  const [first] = bindings;
  const loop = first && first.node.start > closure.end ? loopsAround(first.node)[0] : undefined;
  const holder = name && model.scopes.variableOf(name);
  if (!loop || !holder || repeats(loop, closure) || !onlyBinding(holder)) return null;
  const handed = holder.references.filter(
    ({ node }) => repeats(loop, node) && !callOf(node) && model.frameAround(node) === frame,
  );
  const isOnlyCalled = handed.length === 0 || isWrittenElsewhere(variable, frame, model);
  const origin = !isOnlyCalled && varies(model, variable, loop) ? originOf(model, capture) : null;
  if (!origin) return null;
  if (followsLoop(capture, loop)) return model.note(closure, "it keeps looking for the values that the loop refreshes");
  const changes = assignmentsOf(
    bindings.filter(({ node }) => repeats(loop, node)),
    model,
  );
  const counts = (sink: Sink): boolean => isNotLeftOver(sink) && !(sink.kind === "keep" && sink.isReplaced);
  for (const { node } of handed) {
    const query = { origin: { ...origin, node }, changes, barriers: barriersFor(model, closure), counts };
    const use = findStaleUse(model, query);
    const feasibility = use && feasibilityOf(model, node, use, changes);
    if (use && feasibility)
      return { ...capture, cause: "loop", use, loop, confidence: weaker(feasibility, "likely"), canBind: false };
  }
  return null;
}
