/** What a `for` loop's iterable says about its passes. */
import { nameSet } from "../../knowledge/words.js";
import type { Expression, For, ForClause, Name } from "../../python/ast.js";
import type { SemanticModel } from "../model.js";
import { lastName } from "../syntax.js";
import { type Claim, claimsOf, claimsOfMembership, claimsOfOrder, impossible, type Term, termOf } from "./claims.js";
import { constantsIn, elementsOf, fixedValueOf } from "./constants.js";
import type { Subjects } from "./subjects.js";

export interface Passes {
  /** What holds if the loop gets no item at all, and if it gets one. */
  ifEmpty: Claim[];
  ifAny: Claim[];
  /** The variable that counts the passes up, and its first and last values. */
  counter: { name: Name; first: Term; last: Term | null } | null;
  /** The loop's items, where they are constants. */
  constants: string[] | null;
}

/** These have as many items as their first argument, or their receiver. */
const KEEP_LENGTH = nameSet("enumerate sorted reversed list tuple set tqdm");
const VIEWS = nameSet("items keys values copy");

const ZERO: Term = { subject: null, offset: 0, isLength: false };

export function passesOf(subjects: Subjects, { iterable, target }: For | ForClause): Passes {
  const { model } = subjects;
  const source = fixedValueOf(model, collectionOf(iterable));
  const bounds =
    source.kind === "Call" && /^[xt]?range$/.test(lastName(source.callee))
      ? source.arguments.filter(({ keyword }) => !keyword)
      : [];
  const [from, to, step] = bounds.map(({ value }) => termOf(subjects, value));
  const [start, stop] = to ? [from ?? ZERO, to] : [ZERO, from];
  const range = stop && !step && bounds.every(({ stars }) => stars === 0) ? { start, stop } : null;
  const isEndless =
    source.kind === "Call" && /^itertools\.(count|cycle)$/.test(model.qualifiedName(source.callee) ?? "");
  const hasItems = isEndless || (elementsOf(source)?.length ?? 0) > 0;
  const claims = (isAny: boolean): Claim[] => {
    if (hasItems) return isAny ? [] : impossible(subjects);
    if (!range) return claimsOf(subjects, source, isAny);
    const limit = bounds.at(-1)?.value;
    return claimsOfOrder(
      subjects,
      range.start,
      isAny ? "<" : ">=",
      limit ? termOf(subjects, fixedValueOf(model, limit)) : range.stop,
      true,
    );
  };

  let counter: Passes["counter"] = null;
  const [index] = target.kind === "Tuple" ? target.elements : [];
  if (target.kind === "Name" && range && source === iterable)
    counter = { name: target, first: range.start, last: { ...range.stop, offset: range.stop.offset - 1 } };
  else if (index?.kind === "Name" && iterable.kind === "Call" && lastName(iterable.callee) === "enumerate") {
    const [items, given] = iterable.arguments;
    const first = given ? termOf(subjects, given.value) : ZERO;
    const last =
      items && !first.subject ? { subject: subjects.of(items.value), offset: first.offset - 1, isLength: true } : null;
    counter = { name: index, first, last };
  }
  const isInOrder = source === fixedValueOf(model, iterable) && source.kind !== "Set";
  return {
    ifEmpty: claims(false),
    ifAny: claims(true),
    counter,
    constants: isInOrder ? constantsIn(model, source) : null,
  };
}

/** `self.rows` for `enumerate(self.rows.items())`: what has as many items as the iterable. */
export function collectionOf(iterable: Expression): Expression {
  if (iterable.kind !== "Call") return iterable;
  const {
    callee,
    arguments: [first],
  } = iterable;
  if (callee.kind === "Attribute" && VIEWS.has(callee.attribute)) return collectionOf(callee.object);
  return first?.stars === 0 && KEEP_LENGTH.has(lastName(callee)) ? collectionOf(first.value) : iterable;
}

export function isCounting({ iterable }: For, model: SemanticModel): boolean {
  return iterable.kind === "Call" && model.qualifiedName(iterable.callee) === "range";
}

/** What holds of a part of the loop's target when it has been given an item. `isFirst` is null if that is not known. */
export function claimsOfItem(
  subjects: Subjects,
  target: Expression,
  loop: For | ForClause,
  { counter, constants }: Passes,
  isFirst: boolean | null,
): Claim[] {
  if (target === loop.target && constants)
    return claimsOfMembership(
      subjects,
      target,
      isFirst === null ? constants : isFirst ? constants.slice(0, 1) : constants.slice(1),
      true,
    );
  if (target !== counter?.name) return [];
  const count = termOf(subjects, target);
  return [
    ...claimsOfOrder(subjects, count, isFirst === null ? ">=" : isFirst ? "==" : ">", counter.first, true),
    ...(counter.last ? claimsOfOrder(subjects, count, "<=", counter.last, true) : []),
  ].filter(({ subject }) => !subject.isVolatile);
}
