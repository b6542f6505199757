/**
 * Captures that go stale without a loop, because the variable is used again for something else.
 *
 *     folder = "inbox"
 *     menu.add(lambda: show(folder))
 *     folder = "archive"
 *     menu.add(lambda: show(folder))
 *
 * Most closures are meant to see their variables change, so a change alone proves nothing. Here it has a twin: a second
 * closure that is made only with the new value, and is kept in the same way. Line 3 is for that one, not for the first.
 */
import { asserts } from "../../knowledge/naming/completion.js";
import { isNamedAsTests } from "../../knowledge/naming/failures.js";
import { isConstantName } from "../../knowledge/naming/loop-variables.js";
import type * as ast from "../../python/ast.js";
import { ancestors, contains, statementOf } from "../../python/tree.js";
import { bindingAt, bindingsIn, changesOf, isUpdate, isWrittenElsewhere } from "../../semantic/flow/bindings.js";
import { type Point, PointSet } from "../../semantic/flow/point.js";
import { reaching } from "../../semantic/flow/reaching.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { type Binding, frameOf, readerIn, type Variable } from "../../semantic/scopes/scope.js";
import { type Confidence, weaker } from "../../semantic/settings.js";
import {
  assignedValue,
  blockOf,
  type FunctionNode,
  isFunction,
  isNone,
  lastName,
  loopsAround,
} from "../../semantic/syntax.js";
import { isEmptyContainer, isPlaceholder, valueGivenBy } from "../../semantic/values/expressions.js";
import { sinksOf } from "../../semantic/values/sinks.js";
import { findStaleUse, type StaleUse } from "../../semantic/values/stale.js";
import type { Keep, Sink, Value } from "../../semantic/values/step.js";
import { isContainer } from "../../semantic/values/variation.js";
import { barriersFor, feasibilityOf } from "./barriers.js";
import { canBind } from "./binding-safety.js";
import { type Capture, nameOf, originOf, valueOf } from "./closure.js";
import { isUsedBefore, passesBeforeChange } from "./earlier-uses.js";
import type { StaleCapture } from "./stale-capture.js";

export function staleByReuse(model: SemanticModel, capture: Capture): StaleCapture | null {
  const { closure, variable } = capture;
  const frame = model.frameAround(closure);
  const bindings = bindingsIn(model, variable, frame);
  if (bindings.length < 2 || (bindings.at(-1)?.node.end ?? 0) < (statementOf(closure) ?? closure).start) return null;
  if (isWrittenElsewhere(variable, frame, model) || !hasRealValue(model, capture)) return null;
  const flow = model.flowAround(closure);
  const heads = loopsAround(closure).flatMap((loop) => flow.pointsOf(loop, "next"));
  const next = flow.reachable(flow.pointsOf(closure), changesOf(bindings, model), {
    avoiding: new PointSet(heads),
    firstOnly: true,
  });
  for (const change of next) {
    const binding = change.kind === "bind" ? bindingAt(model, variable, change) : undefined;
    const stale =
      binding && givesAnotherValue(model, capture, binding) ? judgeReuse(model, capture, binding, change) : null;
    if (stale) return stale;
  }
  return null;
}

function judgeReuse(model: SemanticModel, capture: Capture, binding: Binding, change: Point): StaleCapture | null {
  const { closure } = capture;
  const taker = binding.kind === "for" || binding.kind === "with" ? statementOf(binding.node) : null;
  const reusedBy = taker ?? twinAfter(model, capture, change);
  const origin = reusedBy || mayBeLazy(model, capture) ? originOf(model, capture) : null;
  if (!origin) return null;
  const changes = new PointSet([change]);
  const use = findStaleUse(model, { origin, changes, barriers: barriersFor(model, closure) });
  if (!use) return null;
  const reuse = { ...capture, origin, use, binding };
  const intent = use.isLazy ? intentOfLazy(model, origin, use) : intentOfReuse(model, reuse, reusedBy);
  if (!intent) return model.note(closure, `it seems meant to see what line ${model.lineOf(binding.node)} assigns`);
  const feasibility = feasibilityOf(model, closure, use, changes);
  if (!feasibility) return null;
  // Binding would hide the new value from a closure that is meant to see it.
  const isBindable = intent === "certain" && canBind(model, capture);
  return { ...capture, cause: "rebound", use, reusedBy, confidence: weaker(feasibility, intent), canBind: isBindable };
}

/** Spares following the many plain functions that merely see a variable change. */
function mayBeLazy(model: SemanticModel, { closure }: Capture): boolean {
  return (
    closure.kind !== "FunctionDef" ||
    model.scopes.scopeInside(closure).isGenerator ||
    model.frameAround(closure).kind !== "Module"
  );
}

/** An iterator that is advanced both before and after the change is being steered. */
function intentOfLazy(model: SemanticModel, origin: Value, { change, sink }: StaleUse): Confidence | null {
  const loop = loopsAround(change.node)[0];
  const isSteered =
    isUsedBefore(model, origin, change.node.start) ||
    (loop !== undefined && contains(loop, sink.at) && !contains(loop, origin.node));
  return isSteered || sink.kind === "export" ? null : "certain";
}

interface Reuse extends Capture {
  origin: Value;
  use: StaleUse;
  binding: Binding;
}

/** `reusedBy` is the twin, or the `for` or `with` that takes the name. */
function intentOfReuse(model: SemanticModel, reuse: Reuse, reusedBy: ast.Node | null): Confidence | null {
  const { closure, variable, origin, use, binding } = reuse;
  if (!reusedBy) return replacesParameter(model, reuse) ? "likely" : null;
  // A helper that is called as the variable changes, or first after the change, is meant to see it change.
  const isHelper = use.holder === nameOf(closure) || use.sink.kind === "export";
  if (isHelper && isUsedBefore(model, origin, isFunction(reusedBy) ? reusedBy.start : reusedBy.end)) return null;
  if (isFunction(reusedBy))
    return binding.kind === "assignment" || binding.kind === "augmented" ? intentOfTwin(model, reuse, reusedBy) : null;
  if (contains(reusedBy, use.sink.at)) return null;
  const values = reaching(model, variable, closure).bindings.map(valueGivenBy);
  // A script that sets the name again and again keeps its current item there, for its helpers.
  const isCurrentItem = isHelper && (variable.bindings.length > 2 || isNamedAsTests(model.path));
  return isCurrentItem || values.every((value) => value && isPlaceholder(value, model)) ? "possible" : "certain";
}

function intentOfTwin(model: SemanticModel, reuse: Reuse, twin: FunctionNode): Confidence | null {
  const { closure, variable, use, binding } = reuse;
  const { sink } = use;
  const isStored = sink.kind === "keep" || sink.kind === "return" || use.holder !== nameOf(closure);
  if (isStored && sink.kind !== "export") {
    const { sinks } = sinksOf(model, valueOf(twin));
    if (sinks.some((other) => takesPlaceOf(model, other, sink))) return null;
    const isUsedAtOnce = !nameOf(twin) && sinks.every(({ kind, at }) => kind === "run" && contains(at, twin));
    // A test goes by sections, each with its own stand-ins, however it checks them.
    const isSection = isNamedAsTests(model.path) || passesBeforeChange(model, use, isAssertion) || isInEndedBlock(use);
    const isFallback = [...ancestors(binding.node)].some(
      (outer) => outer.kind === "Handler" && !contains(outer, closure),
    );
    if (isUsedAtOnce || isSection || isFallback) return "possible";
    return sinks.some((other) => isAlike(other, sink)) ? "certain" : "likely";
  }
  // Named functions often share a variable that changes. Only value, function, value, function says otherwise.
  const parts = [...reaching(model, variable, closure).bindings.map(({ node }) => node), closure, binding.node, twin];
  const isPaired = parts.every((part) => statementOf(part)?.parent === statementOf(closure)?.parent);
  if (!isPaired || twin.kind !== "FunctionDef" || isUpdate(model, binding)) return null;
  const block = blockOf(twin);
  if (block[block.indexOf(twin) - 1] !== statementOf(binding.node)) return null;
  return isConstantName(variable.name) || isNamedAsTests(model.path) ? "possible" : "likely";
}

/** It was handed over inside a `with` that ends before the change, as that of a pool does once its work is done. */
function isInEndedBlock({ sink, change }: StaleUse): boolean {
  return [...ancestors(sink.at)].some((outer) => outer.kind === "With" && outer.end <= change.node.start);
}

/** The twin is patched in, or assigned, where the first closure was. */
function takesPlaceOf(model: SemanticModel, later: Sink, earlier: Sink): boolean {
  const placeOf = ({ keeper, slot = [] }: Keep): string => [keeper, ...slot].map((part) => model.textOf(part)).join();
  return later.kind === "keep" && earlier.kind === "keep" && earlier.isReplaced && placeOf(later) === placeOf(earlier);
}

function isAlike(a: Sink, b: Sink): boolean {
  return a.kind === "keep" && b.kind === "keep" ? lastName(a.keeper) === lastName(b.keeper) : a.at === b.at;
}

/** It ends a section of a test. */
function isAssertion(node: ast.Node): boolean {
  return node.kind === "Assert" || (node.kind === "Call" && asserts(lastName(node.callee)));
}

/**
 * A parameter that was used as given, and is in a stored closure, gets another meaning for the rest of the function.
 * `size = int(size)`, `size = size or 1` and `size -= 1` keep the meaning, and so does whatever is done under a condition.
 */
function replacesParameter(model: SemanticModel, { closure, variable, use, binding }: Reuse): boolean {
  const frame = model.frameAround(closure);
  const value = valueGivenBy(binding);
  const isRefined = isUpdate(model, binding) && value?.kind !== "FormattedString" && value?.kind !== "Operation";
  if (!value || isRefined || isPlaceholder(value, model) || variable.bindings.length > 2) return false;
  if (variable.bindings[0]?.kind !== "parameter" || statementOf(binding.node)?.parent !== frame) return false;
  const reads = variable.references.filter(({ scope }) => frameOf(scope) === frame).map(({ node }) => node);
  const isStored = use.holder !== nameOf(closure) && !use.isLazy;
  return isStored && reads.some(({ end }) => end < closure.start) && reads.some(({ start }) => start > value.end);
}

/** Whether the variable has a value when the closure is made, other than a `None` to be filled in. */
export function hasRealValue(model: SemanticModel, { closure, variable }: Capture): boolean {
  const earlier = reaching(model, variable, closure).bindings;
  return earlier.length > 0 && !earlier.some(({ node }) => isNone(assignedValue(node)));
}

function givesAnotherValue(model: SemanticModel, { closure, variable }: Capture, binding: Binding): boolean {
  const { kind } = binding;
  if (kind === "augmented") return !isContainer(variable, model);
  const value = valueGivenBy(binding);
  const isSame = (earlier: Binding): boolean => {
    const before = valueGivenBy(earlier);
    if (!before || !value || isEmptyContainer(value, model)) return false;
    // A call may give something new each time, unless the first assignment merely had it under a condition.
    const options =
      before.kind === "Conditional" ? [before.whenTrue, before.whenFalse] : before.kind === "Call" ? [] : [before];
    return options.some((option) => model.textOf(option) === model.textOf(value));
  };
  return kind !== "import" && !reaching(model, variable, closure).bindings.every(isSame);
}

/** A second closure that reads the variable, and is only ever made with the value that `change` gives it. */
export function twinAfter(model: SemanticModel, { closure, variable }: Capture, change: Point): ast.Node | null {
  const flow = model.flowAround(closure);
  if (frameOf(variable.scope) !== model.frameAround(closure)) return null;
  const changes = changesOf(bindingsIn(model, variable, frameOf(variable.scope)), model);
  const twin = flow.nearest([change], readersOf(variable, model), { avoiding: changes });
  if (!twin || twin.node === closure) return null;
  return flow.preceding([twin], changes).every((last) => last.node === change.node) ? twin.node : null;
}

const readersOf = memoized((variable: Variable, model: SemanticModel): PointSet => {
  const readers = variable.references.flatMap(({ scope }) => readerIn(frameOf(variable.scope), scope) ?? []);
  return new PointSet(readers.flatMap((reader) => model.flowOf(variable.scope).pointsOf(reader)));
});
