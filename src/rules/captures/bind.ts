/**
 * Giving a closure the values that its variables have when it is made, without changing how it can be called.
 *
 *     root.after(9, lambda: f(x))          lambda x=x: f(x)                  Tk passes nothing that could land on `x`.
 *     hooks.append(lambda: f(x))           lambda *, x=x: f(x)               An unknown caller might.
 *     app.on_connect(lambda: f(x))         (lambda x: lambda: f(x))(x)       This one counts the parameters.
 */
import type { Edit, Fix } from "../../fixes/edit.js";
import { appendParameters, endsKeywordOnly } from "../../fixes/parameters.js";
import { QT_MODULE } from "../../knowledge/libraries/desktop.js";
import { importedModules } from "../../semantic/calls/modules.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import {
  assignedValue,
  type FunctionNode,
  isFunction,
  type Loop,
  positionalParameters,
} from "../../semantic/syntax.js";
import { sinksOf } from "../../semantic/values/sinks.js";
import type { Sink } from "../../semantic/values/step.js";
import { bindingsRepeatedBy } from "../../semantic/values/variation.js";
import { type Capture, type Closure, spelled, valueOf } from "./closure.js";
import { wrapInFactory } from "./factory.js";
import { canBindInLoop, loopCapturesOf } from "./in-loops.js";
import type { StaleCapture } from "./stale-capture.js";
import type { StaleClosure } from "./stale-closures.js";

export function bind(model: SemanticModel, { closure, lead, captures, hasDoubts }: StaleClosure): Fix | null {
  const isRecursion = (capture: StaleCapture): boolean => capture.cause === "loop" && isOwnName(model, capture);
  const others = captures.filter((capture) => !isRecursion(capture));
  if (hasDoubts || !others.every(({ canBind }) => canBind)) return null;
  // Once each pass's closure holds on to the one before, they all outlive their pass.
  const isListed = ({ variable }: Capture): boolean => others.some((other) => other.variable === variable);
  const revived = lead.cause === "self" ? loopCapturesOf(closure, model).filter((capture) => !isListed(capture)) : [];
  if (!revived.every((capture) => canBindInLoop(model, capture))) return null;
  const done = new Set([closure]);
  const helpers = others.map((capture) =>
    capture.cause === "loop" ? bindHelpers(model, capture, capture.loop, done) : [],
  );
  return together([bindCaptures(model, closure, [...others, ...revived], others.length < captures.length), ...helpers]);
}

function isOwnName(model: SemanticModel, { closure, variable }: Capture): boolean {
  return closure.kind === "FunctionDef" && model.scopes.variableOf(closure.name) === variable;
}

function together(fixes: (Fix | null)[]): Fix | null {
  return fixes.includes(null) ? null : fixes.flatMap((fix): readonly Edit[] => fix ?? []);
}

/** Holding on to this pass's helper function is no use unless the helper holds on to this pass's values. */
function bindHelpers(model: SemanticModel, { variable }: Capture, loop: Loop, done: Set<Closure>): Fix | null {
  const helpers = bindingsRepeatedBy(model, variable, loop)
    .map(({ node }) => assignedValue(node))
    .filter(isFunction);
  return together(
    helpers.flatMap((helper) => {
      if (done.has(helper)) return [];
      done.add(helper);
      const all = loopCapturesOf(helper, model).filter(({ sharing }) => sharing !== "summary");
      const captures = all.filter((capture) => !isOwnName(model, capture));
      if (all.length === 0) return [];
      if (!captures.every((capture) => capture.sharing !== "unclear" && canBindInLoop(model, capture))) return [null];
      const deeper = captures.map((capture) => bindHelpers(model, capture, loop, done));
      return [bindCaptures(model, helper, captures, captures.length < all.length), ...deeper];
    }),
  );
}

/** A function that uses its own name cannot take itself as a default; in a factory the name is its own. */
function bindCaptures(
  model: SemanticModel,
  closure: Closure,
  captures: readonly Capture[],
  usesOwnName: boolean,
): Fix | null {
  const { sinks } = sinksOf(model, valueOf(closure));
  const conventions = sinks.flatMap((sink) => ("convention" in sink ? sink.convention : []));
  if (conventions.some(({ isCachedBySource }) => isCachedBySource)) return null;
  if (closure.kind === "Comprehension" || usesOwnName) return wrapInFactory(model, closure, captures);
  const { parameters } = closure;
  const isInspected = conventions.some(({ readsSignature }) => readsSignature);
  const keywords = parameters.items.find(({ role }) => role === "keywords");
  // A method cannot go into a factory, and one that ignores its keywords has none to lose.
  const isStubMethod =
    closure.parent?.kind === "ClassDef" && keywords && model.scopes.variableOf(keywords.name)?.references.length === 0;
  const couldBeOverridden = keywords !== undefined && !isStubMethod;
  if (isInspected || couldBeOverridden) return wrapInFactory(model, closure, captures);

  const defaults = captures.map(spelled).map((name) => `${name}=${name}`);
  const isPlainSafe =
    !keywords && !endsKeywordOnly(parameters) && sinks.length > 0 && sinks.every((sink) => passesNoMore(sink, closure));
  if (!mayRunOnPython2(model))
    return [appendParameters(parameters, isPlainSafe || endsKeywordOnly(parameters) ? defaults : ["*", ...defaults])];

  // Python 2 has no keyword-only parameters, and its last one may be inside a tuple.
  const hasTuple = model.textOf(parameters).slice(1).includes("(");
  // A caller that passed one more argument would fail as the code stands, unless it first looks how many fit, as Qt does.
  const mayAdapt = conventions.some(({ adaptsToCallback }) => adaptsToCallback) || importsQt(model);
  const isClobbered = hasTuple || keywords !== undefined || endsKeywordOnly(parameters) || (mayAdapt && !isPlainSafe);
  return isClobbered ? wrapInFactory(model, closure, captures) : [appendParameters(parameters, defaults)];
}

function importsQt(model: SemanticModel): boolean {
  return importedModules(model).some((name) => QT_MODULE.test(name));
}

function passesNoMore(sink: Sink, closure: FunctionNode): boolean {
  if (!("convention" in sink)) return false;
  const { passes, adaptsToCallback } = sink.convention;
  return passes !== null && !adaptsToCallback && passes <= positionalParameters(closure).length;
}
