/** A default that is there to bind a value, on a function whose caller passes an argument in its place. */
import { PYSIDE_2 } from "../../knowledge/libraries/desktop.js";
import { SENDERS } from "../../knowledge/naming/callbacks.js";
import type * as ast from "../../python/ast.js";
import { contains, descendants } from "../../python/tree.js";
import { importedModules } from "../../semantic/calls/modules.js";
import { resolveClassOf } from "../../semantic/calls/resolve.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesNamed } from "../../semantic/scopes/classes.js";
import type { Confidence } from "../../semantic/settings.js";
import { type FunctionNode, loopsAround, positionalParameters, rootOf, writerOf } from "../../semantic/syntax.js";
import { valueGivenBy } from "../../semantic/values/expressions.js";
import { sinksOf } from "../../semantic/values/sinks.js";
import type { Convention, Sink, Storage } from "../../semantic/values/step.js";
import { dependsOnLoop } from "../../semantic/values/variation.js";
import { nameOf, valueOf } from "../captures/closure.js";
import { ancestryOf } from "../containers/ancestry.js";

export interface Clobbering {
  closure: FunctionNode;
  /** The first parameter that is a binding; the caller's arguments reach it. */
  parameter: ast.Parameter;
  /** The call that registers the closure with a library, or that dispatches to it in this file. */
  caller: ast.Node;
  convention: Convention & { passes: number };
  /** Some other caller passes fewer arguments, or an unknown number. */
  hasOtherCallers: boolean;
  confidence: Confidence;
}

interface Caller {
  at: ast.Node;
  convention: Convention;
  confidence: Confidence;
}

export function clobberingOf(model: SemanticModel, closure: FunctionNode): Clobbering | null {
  const positional = positionalParameters(closure);
  let place = positional.findIndex((candidate) => isBinding(model, closure, candidate));
  // `s` in `lambda s=self, n=n:` is bound in the same way, though the loop does not vary it.
  while (closure.kind === "Lambda" && isBoundVariable(model, positional[place - 1])) place--;
  const parameter = positional[place];
  if (!parameter) return null;
  const callers = sinksOf(model, valueOf(closure)).sinks.flatMap((sink) => callersOf(model, sink));
  const isOverriding = ({ convention }: Caller): boolean => (convention.passes ?? 0) > place;
  const found = callers.find((caller) => isOverriding(caller) && !isDeliberate(closure, parameter, caller));
  const passes = found?.convention.passes;
  if (!found || passes === undefined || passes === null) return null;
  // Code in this file that calls it both with and without the argument treats it as optional.
  const isOwnCode =
    found.at.kind === "Call" && !contains(found.at, closure) && found.convention.argumentNames === undefined;
  const hasOtherCallers = callers.some(({ convention }) => convention.passes !== passes);
  const isNamedForIt = found.convention.argumentNames?.[place] === parameter.name.id;
  if (
    (isOwnCode || isNamedForIt) &&
    callers.some(({ convention }) => convention.passes !== null && convention.passes <= place)
  )
    return model.note(parameter, "it is called both with and without this argument, so the default is an option");
  if (found.convention.adaptsToCallback && (argumentsOfOwnSignal(model, found.at) ?? passes) <= place)
    return model.note(parameter, "the signal is the project's own, and is declared with fewer arguments");
  return {
    closure,
    parameter,
    caller: found.at,
    convention: { ...found.convention, passes },
    hasOtherCallers,
    confidence:
      (isNamedForIt && found.convention.adaptsToCallback) || isDoubtful(model, closure, parameter, found)
        ? "possible"
        : found.confidence,
  };
}

/** For `card.clicked.connect(...)`, how many arguments `clicked = Signal(...)` names in the project's own class. */
function argumentsOfOwnSignal(model: SemanticModel, call: ast.Node): number | null {
  const signal = call.kind === "Call" && call.callee.kind === "Attribute" ? call.callee.object : null;
  if (signal?.kind !== "Attribute") return null;
  const known = resolveClassOf(model, signal.object);
  const owners = known
    ? ancestryOf(known.node, known.model).classes
    : model.scopes.classes.map((node) => ({ model, node }));
  const [declared] = owners.flatMap(
    ({ model: home, node }) =>
      home.scopes.scopeInside(node).variables.get(signal.attribute)?.bindings.map(valueGivenBy) ?? [],
  );
  return declared?.kind === "Call" ? declared.arguments.filter(({ keyword }) => !keyword).length : null;
}

/** `i=i`, or a default that the loop varies. */
function isBinding(model: SemanticModel, closure: FunctionNode, { name, default: value }: ast.Parameter): boolean {
  if (!value || model.scopes.variableOf(name)?.references.length === 0) return false;
  const loops = loopsAround(closure);
  const isIdiom = closure.kind === "Lambda" && value.kind === "Name" && value.id === name.id;
  return isIdiom || loops.some((loop) => dependsOnLoop(model, value, loop));
}

function isBoundVariable(model: SemanticModel, parameter: ast.Parameter | undefined): boolean {
  const bound = parameter?.default?.kind === "Name" ? model.scopes.variableOf(parameter.default) : null;
  const isRead = parameter !== undefined && model.scopes.variableOf(parameter.name)?.references.length !== 0;
  return isRead && bound?.scope.kind === "function";
}

function callersOf(model: SemanticModel, sink: Sink): Caller[] {
  if (!("convention" in sink)) return [];
  const dispatchers = sink.storage ? dispatchersOf(model, sink.storage) : [];
  return dispatchers.length > 0 ? dispatchers : [sink];
}

/** The calls, anywhere in this file, of what is taken out of the place where the closure was put. */
function dispatchersOf(model: SemanticModel, { place, shape }: Storage): Caller[] {
  const reads = typeof place === "string" ? attributesNamed(place, model) : place.references.map(({ node }) => node);
  return reads
    .filter((node) => !writerOf(node))
    .flatMap((node) => sinksOf(model, { node, shape }).sinks)
    .flatMap((sink) => (sink.kind === "run" || sink.kind === "start" ? [{ ...sink, confidence: "likely" }] : []));
}

function isDeliberate(closure: FunctionNode, parameter: ast.Parameter, { at, convention }: Caller): boolean {
  const { name, default: value } = parameter;
  if (convention.isForwarded) return true;
  if (at.kind !== "Call") return false;
  const called = at.callee;
  if (called === closure || (called.kind === "Name" && called.id === nameOf(closure)?.id)) return true;
  // `future.add_done_callback(lambda future=future: ...)` is given the very value that it binds.
  const receiver = rootOf(called);
  const passesReceiver = SENDERS.has(convention.argumentNames?.[0] ?? "");
  if (passesReceiver && value?.kind === "Name" && receiver.kind === "Name" && receiver.id === value.id) return true;
  const passed = at.arguments[positionalParameters(closure).indexOf(parameter)]?.value;
  const isOwnDispatch = !contains(at, closure) && passed?.kind === "Name" && passed.id === name.id;
  return isOwnDispatch || (convention.argumentNames?.includes(name.id) === true && value?.kind !== "Name");
}

function isDoubtful(
  model: SemanticModel,
  closure: FunctionNode,
  parameter: ast.Parameter,
  { convention }: Caller,
): boolean {
  if (convention.adaptsToCallback) {
    const tested = conditionsOf(closure).flatMap(({ test }) => descendants(test));
    const words = tested.map((node) =>
      node.kind === "Constant"
        ? node.value
        : node.kind === "Name"
          ? node.id
          : node.kind === "Attribute"
            ? node.attribute
            : "",
    );
    return words.some((word) => /pyside/i.test(word)) || importedModules(model).some((name) => PYSIDE_2.test(name));
  }
  // In a `def`, a default under another name may be an ordinary optional parameter.
  const isRenamed = parameter.default?.kind !== "Name" || parameter.default.id !== parameter.name.id;
  return closure.kind === "FunctionDef" && isRenamed && convention.argumentNames === undefined;
}
