/** Any call could raise. Which failures really happen, and which was a handler written for? */
import { INPUT_OUTPUT_ERRORS } from "../../knowledge/exceptions.js";
import { DOES_INPUT_OUTPUT, TALKS_OUTSIDE } from "../../knowledge/naming/failures.js";
import { hasWord, wordsOf } from "../../knowledge/naming/name-words.js";
import type { Call, Handler, Node, WithItem } from "../../python/ast.js";
import { contains, dottedName } from "../../python/tree.js";
import { literalOf } from "../../semantic/flow/constraint.js";
import {
  ANY_EXCEPTION,
  caughtBy,
  isBroad,
  mayHandle,
  partsEvaluatedBy,
  raisedBy,
} from "../../semantic/flow/exceptions.js";
import { PointSet } from "../../semantic/flow/point.js";
import type { SemanticModel } from "../../semantic/model.js";
import { lastName, loopsAround } from "../../semantic/syntax.js";
import { isLiteral } from "../../semantic/values/expressions.js";
import { type Detour, failsIn } from "./detours.js";

/** `goesOn` is whether the read comes after the handler, rather than in it. */
export function isCredible(model: SemanticModel, failure: Node, detour: Detour, goesOn: boolean): boolean {
  const { node } = detour.point;
  const raised = raisedBy(failure, model);
  const parts = partsEvaluatedBy(failure);
  const calls = failure.kind === "Raise" ? [] : parts.filter((part) => part.kind === "Call");
  const isCommon = failsCommonly(failure);
  const isOwn = contains(failure, detour.missed.node);
  // A `try` that has handlers says in them which failures it expects.
  const isBare = detour.statement.kind === "Try" && detour.statement.handlers.length === 0;
  if (node.kind !== "Handler" && node.kind !== "WithItem")
    return (isCommon && isOwn) || (isBare && isAlone(model, detour, null));

  const caught = caughtBy(node);
  // `(path := self.path).open()` binds before it can fail.
  const walrus = detour.missed.node.parent;
  if (walrus?.kind === "Walrus" && contains(failure, walrus) && dottedName(walrus.value) !== null) return false;
  // Without the module a script fails either way, and has just said why.
  if (failure.kind === "Import")
    return !isBroad(node) && model.frameAround(node).kind !== "Module" && isAlone(model, detour, node);
  if (!mayHandle(model, node, raised, true)) return false;
  if (failure.kind === "Raise") return isBroad(node) || caught.some((name) => raised.includes(name));
  // A handler that reports on the parts of a value takes it for granted that the value could be taken apart.
  const isPremise = failure.kind === "Assert" || (failure.kind === "Assign" && failure.targets[0]?.kind === "Tuple");
  if (isPremise && !goesOn && !isCommon) return false;
  // Only a sibling handler sets the name, so it does not matter what fails.
  if (detour.missed.kind === "except") return true;
  if (isBroad(node)) {
    // It is often there out of habit, around lookups that cannot fail.
    const converts = calls.length > 0 && raised.includes("ValueError");
    const callsOut = calls.length > 0 && raised.includes(ANY_EXCEPTION);
    if (isAlone(model, detour, node)) return isCommon || converts || callsOut;
    // Making an object seldom fails; the handler is there for what is then done with it.
    const doesWork = callsOut && calls.some(({ callee }) => !/^[A-Z]/.test(lastName(callee)));
    if (goesOn) return isCommon || converts || (isOwn && doesWork);
    // The handlers above it are there for what the I/O raises.
    return isCommon && isOwn && detour.statement.kind === "Try" && detour.statement.handlers[0] === node;
  }
  if (isAlone(model, detour, node)) return true;
  // Almost anything could raise these, so naming them says nothing of where. And what was split has a first part.
  const takesFirst = parts.every((part) => part.kind !== "Subscript" || literalOf(part.index)?.constant === "0");
  const vague = ["TypeError", "AttributeError", ...(takesFirst ? ["IndexError", "KeyError"] : [])];
  return caught.some(
    (name) =>
      (!vague.includes(name) && raised.includes(name)) || (calls.some(isInputOutput) && INPUT_OUTPUT_ERRORS.has(name)),
  );
}

/** A `raise`, an `await`, or a call that talks to the world outside. */
export function failsCommonly(failure: Node): boolean {
  return partsEvaluatedBy(failure).some(
    (part) => part.kind === "Raise" || part.kind === "Await" || (part.kind === "Call" && isInputOutput(part)),
  );
}

function isInputOutput({ callee, arguments: [, fallback] }: Call): boolean {
  // `session.get("user", None)` looks in a dict.
  if (lastName(callee) === "get" && fallback?.keyword === null && isLiteral(fallback.value)) return false;
  const talks = (name: string): boolean => TALKS_OUTSIDE.has(wordsOf(name).at(-1) ?? "");
  const name = lastName(callee);
  // `socket.socket()`, `requests.Session()` and `Request(url)` only make the means to talk.
  if (/^[A-Z]/.test(name) && wordsOf(name).includes("request")) return false;
  const isMaker = /^[A-Z]/.test(name) || talks(name);
  const owner = dottedName(callee)?.split(".").at(-2) ?? "";
  return hasWord(name, DOES_INPUT_OUTPUT) || (!isMaker && talks(owner));
}

/** Nothing after the binding can bring the path to the handler, which must then be there for what comes before. */
function isAlone(model: SemanticModel, { statement, missed }: Detour, handler: Handler | WithItem | null): boolean {
  const flow = model.flowAround(statement);
  const [start] = flow.pointsOf(missed.node, "bind");
  const later = flow.points.filter(
    (point) =>
      failsIn(statement, point) &&
      (handler
        ? mayHandle(model, handler, raisedBy(point.node, model), true)
        : raisedBy(point.node, model).includes(ANY_EXCEPTION)),
  );
  const avoiding = new PointSet(loopsAround(statement).flatMap((loop) => flow.pointsOf(loop, "next")));
  return start !== undefined && !flow.hasPath([start], later, { avoiding });
}
