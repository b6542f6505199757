/** The words that the closure rules share: what keeps the closure, and what changes the variable. */
import type { Node, Span } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { isFunction, type Loop, repeats } from "../../semantic/syntax.js";
import type { StaleUse } from "../../semantic/values/stale.js";
import type { Keep } from "../../semantic/values/step.js";
import { code, type Report } from "../rule.js";
import { bind } from "./bind.js";
import { type Closure, nameOf, spelled } from "./closure.js";
import type { StaleClosure } from "./stale-closures.js";

export function reportOn(model: SemanticModel, stale: StaleClosure, consequence: string, evidence: string): Report {
  const { closure, lead, captures } = stale;
  const changes = captures.flatMap((capture) => {
    if (capture.cause === "self") return [];
    const what = capture.cause === "deleted" ? "is deleted" : "changes";
    return [{ at: capture.use.change.node, label: `${code(spelled(capture))} ${what} here` }];
  });
  const reads = captures.flatMap(({ reads: all }) =>
    all.map(({ node }) => ({ at: node, label: `${code(node.id)} is read here` })),
  );
  const culprit = lead.cause === "self" ? closure : lead.cause === "loop" ? lead.loop : lead.use.change.node;
  return {
    at: headerOf(closure),
    names: captures.map(({ variable }) => variable.name),
    confidence: lead.confidence,
    consequence,
    evidence,
    related: [...changes, ...reads],
    fix: bind(model, stale),
    mistake: `${culprit.start} ${lead.variable.name}`,
  };
}

/** A `def` is pointed at by its signature, not its whole body. */
export function headerOf(closure: Closure): Span {
  return closure.kind === "FunctionDef" ? { start: closure.keywordStart, end: closure.parameters.end } : closure;
}

/** To follow "every". */
export function nounFor(closure: Closure): string {
  if (closure.kind === "FunctionDef") return code(closure.name.id);
  return closure.kind === "Lambda" ? "lambda" : "generator";
}

export function subjectOf(closure: Closure): string {
  return closure.kind === "FunctionDef" ? nounFor(closure) : `This ${nounFor(closure)}`;
}

const MOST_NAMES = 5;

/** "`a`, `b` and `c`", for the variables that went stale as the lead did. */
export function namesOf({ lead, captures }: StaleClosure): string {
  const all = captures.filter(({ cause }) => cause === lead.cause).map((capture) => code(spelled(capture)));
  const names =
    all.length > MOST_NAMES ? [...all.slice(0, MOST_NAMES - 1), `${all.length - MOST_NAMES + 1} more`] : all;
  const last = names.pop() ?? "";
  return names.length > 0 ? `${names.join(", ")} and ${last}` : last;
}

/** "a lambda looks `x` up only when it is called". */
export function lateLookUp(stale: StaleClosure): string {
  const { kind } = stale.closure;
  if (kind === "Comprehension") return `a generator looks up ${namesOf(stale)} only as its items are asked for`;
  return `a ${kind === "Lambda" ? "lambda" : "function"} looks up ${namesOf(stale)} only when it is called`;
}

/** Whether it is known to run after the change, and not to race with it. */
export function isSurelyLate({ sink, confidence }: StaleUse): boolean {
  return sink.kind !== "keep" || (confidence === "certain" && sink.convention.isConcurrent !== true);
}

/** Whether it runs only once the loop is over. A loop that pauses lets its callbacks run in between. */
export function runsAfterLoop(model: SemanticModel, loop: Loop, use: StaleUse): boolean {
  if (!isSurelyLate(use) || !repeats(loop, use.sink.at)) return isSurelyLate(use);
  return use.sink.kind === "keep" && !pauses(loop, model);
}

const pauses = memoized((loop: Loop) =>
  descendants(loop, (node) => !isFunction(node)).some(({ kind }) => kind === "Await" || kind === "Yield"),
);

/** "`button.on_click` keeps it and calls it", to be followed by "after ...". */
export function survivalOf(model: SemanticModel, { holder, sink, isLazy }: StaleUse, closure: Node): string {
  const line = `on line ${model.lineOf(sink.at)}`;
  const called = isLazy ? "consumed" : "called";
  if (sink.kind === "keep" && sink.keeper === holder) return keptBy(model, sink, isLazy);
  if (sink.at === holder) return `It leaves the function ${line}, and can be ${called}`;
  const isOwnName = (isFunction(closure) || closure.kind === "Comprehension") && holder === nameOf(closure);
  const isNamed = holder.kind === "Name" || holder.kind === "Attribute";
  const stored = isOwnName ? "It is" : isNamed ? `It is stored in ${quote(model, holder)} and` : "It is collected and";
  switch (sink.kind) {
    case "keep":
      return `${stored} handed to ${quote(model, sink.keeper)} ${line},`;
    case "return":
    case "yield":
      return `${stored} ${sink.kind}ed ${line}, so it is ${called}`;
    case "export":
      return `${stored} left for other code to use, so it is ${called}`;
    default:
      return `${stored} ${called} ${line},`;
  }
}

function keptBy(model: SemanticModel, { at, keeper, shape, confidence, convention }: Keep, isLazy: boolean): string {
  const name = quote(model, keeper);
  const [call, called] = isLazy ? ["consume", "consumed"] : ["call", "called"];
  if (confidence === "possible") return `It is passed to ${name}, which might keep it and ${call} it`;
  if (convention.isConcurrent) return `${name} does not wait for it, so it may run`;
  if (at.kind === "FunctionDef" || at.kind === "ClassDef")
    return `The decorator ${name} registers it, so it can be ${called}`;
  if (at.kind !== "Call" || (shape.kind === "container" && keeper !== at.callee))
    return `It is stored in ${name}, and can be ${called}`;
  return `${name} ${confidence === "certain" ? "keeps" : "seems to keep"} it, and can ${call} it`;
}

/** "the loop on line 3 has finished", or what in it has happened. */
export function movementOf(model: SemanticModel, loop: Loop, use: StaleUse): string {
  const [loopLine, changeLine] = [model.lineOf(loop), model.lineOf(use.change.node)];
  const subject = `the ${loop.kind === "ForClause" ? "comprehension" : "loop"} on line ${loopLine}`;
  if (runsAfterLoop(model, loop, use)) return `${subject} has finished`;
  return `${changeLine === loopLine ? subject : `line ${changeLine}`} has given ${quote(model, use.change.node)} its next value`;
}

export function quote(model: SemanticModel, node: Node): string {
  return code(model.textOf(node));
}
