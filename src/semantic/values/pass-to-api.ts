import type { ApiEntry } from "../../knowledge/libraries/entry.js";
import type * as ast from "../../python/ast.js";
import { mayBePython2 } from "../dialect.js";
import type { SemanticModel } from "../model.js";
import { lastName } from "../syntax.js";
import { storeIn } from "./containers.js";
import { keep, type Keeping } from "./keep.js";
import { giveTo } from "./objects.js";
import { bounded, containerOf, isTask, itemsOf, LAZY, OWNER, ownerOf, planOf, type Shape, wrapperOf } from "./shape.js";
import { type Convention, exhausted, type Passing, run, start, type Step, waitAt } from "./step.js";

/** Null where none of the entries is about a value of this shape. */
export function passToApi(model: SemanticModel, passing: Passing, entries: readonly ApiEntry[]): Step[] | null {
  const { shape } = passing;
  const isIterable = shape.kind === "iterator" || shape.kind === "container" || shape.kind === "task";
  const fitting = entries.find(({ iterates = false }) => iterates === isIterable);
  const entry = fitting ?? (shape.kind === "callable" ? entries.find(({ runs }) => runs === "never") : entries[0]);
  if (!entry) return null;
  // Python 2's `map`, `filter` and `zip` return lists.
  const isEager =
    passing.callee.kind === "Name" && ["map", "filter", "zip"].includes(passing.callee.id) && mayBePython2(model);
  if (entry.iterates)
    return passIterable(model, passing, isEager ? { ...entry, runs: "now", result: "collection" } : entry);
  if (isTask(shape)) return entry.runs === "never" ? [] : null;
  return isEager ? [run(passing.at, shape)] : passCallback(model, passing, entry);
}

function passCallback(model: SemanticModel, passing: Passing, entry: ApiEntry): Step[] {
  const { at, shape } = passing;
  const convention = conventionOf(passing, entry);
  const steps: Step[] = [];
  if (entry.runs === "now") steps.push(run(at, shape, convention));
  else if (entry.runs === "later" || entry.runs === "background") steps.push(...kept(model, passing, entry));
  else if (entry.runs === "with-result" || entry.readsSignature) steps.push(start(at, shape, convention));
  const result = namedResult(passing, entry) ?? callbackResult(entry, shape);
  return result ? [...steps, { kind: "move", to: passing.result(result), confidence: "certain" }] : steps;
}

/** `dict(key=f)` and `SimpleNamespace(key=f)` have the value under that name, and do not call it. */
function namedResult({ callee, slot, shape }: Passing, { takes, result }: ApiEntry): Shape | null {
  if (result !== "object" || typeof slot !== "string" || !takes.includes("**")) return null;
  if (/dict$/i.test(lastName(callee))) return containerOf(shape, "value");
  return /Namespace$|^replace$/.test(lastName(callee)) ? ownerOf({ place: slot, shape }) : null;
}

function callbackResult({ result, extendedBy }: ApiEntry, shape: Shape): Shape | null {
  const returned = shape.kind === "callable" ? shape.returns : null;
  switch (result) {
    case "same":
      return shape;
    case "callable":
      return wrapperOf(shape);
    case "iterator":
      return bounded({ ...LAZY, runs: shape.kind !== "callable" || shape.runs, item: returned });
    case "object":
      return OWNER;
    case "plan":
      return planOf(extendedBy);
    default:
      return null;
  }
}

function passIterable(model: SemanticModel, passing: Passing, entry: ApiEntry): Step[] {
  const { at, shape } = passing;
  const item = pairedItem(passing, itemsOf(shape));
  const moveTo = (result: Shape, collects = false): Step => ({
    kind: "move",
    to: passing.result(result),
    confidence: "certain",
    collects,
  });
  if (entry.result === "same") return [moveTo(shape)];
  if (entry.runs === "never") return [];
  if (entry.runs === "later" || entry.runs === "background")
    return isTask(shape) ? [moveTo(shape)] : kept(model, passing, entry);

  const awaits = isTask(shape) || [shape, item].some((part) => part?.kind === "iterator" && part.isAwaitable);
  if (entry.runs === "with-result") {
    if (isTask(shape)) return [moveTo(shape)];
    if (entry.result === "object") return [moveTo(OWNER)];
    // A plan is built from all the items at once.
    if (entry.result === "plan" && shape.kind !== "iterator") return [moveTo(planOf(entry.extendedBy))];
    if (entry.result === "plan")
      return [...exhausted(at, shape), ...(item ? [moveTo(planOf(entry.extendedBy), true)] : [])];
    if (awaits) return [moveTo({ ...LAZY, isAwaitable: true })];
    const lazy = shape.kind === "iterator" ? shape : { ...LAZY, runs: false };
    if (lastName(passing.callee) === "from_iterable" && item)
      return [
        moveTo({ ...lazy, runs: lazy.runs || exhausted(at, item).length > 0, item: itemsOf(item), isPaced: false }),
      ];
    return lazy.runs || item ? [moveTo(bounded({ ...lazy, item }))] : [];
  }

  const steps = exhausted(at, shape);
  if (shape.kind === "container" && shape.at === "value" && /dict$/i.test(lastName(passing.callee)))
    return [moveTo(shape)];
  if (item && entry.result === "collection") return [...steps, moveTo(collectionOf(passing, item), true)];
  if (item && entry.result === "item") return [...steps, moveTo(item, lastName(passing.callee) !== "next")];
  if (isTask(shape)) return [waitAt(model, at, shape)];
  const isPlan = item?.kind === "owner" && item.isPlan;
  return item && (awaits || isPlan) ? [...steps, { ...run(at, item), collects: true }] : steps;
}

function collectionOf({ callee }: Passing, item: Shape): Shape {
  const isPairs = /dict$/i.test(lastName(callee)) && item.kind === "container";
  return isPairs ? containerOf(item.item, item.at === 0 ? null : "value") : containerOf(item);
}

/** Most iterators pass their input's items on as they are; these put them in tuples, or use them up. */
function pairedItem({ callee, slot }: Passing, item: Shape | null): Shape | null {
  if (!item) return null;
  switch (lastName(callee)) {
    case "enumerate":
      return containerOf(item, 1);
    case "zip":
    case "zip_longest":
    case "product":
      return containerOf(item, typeof slot === "number" ? slot : null);
    case "map":
    case "starmap":
      return null;
    default:
      return item;
  }
}

function kept(model: SemanticModel, passing: Passing, entry: ApiEntry): Step[] {
  const { at, callee, shape, given } = passing;
  const called = callee.kind === "Call" ? callee.callee : callee;
  const others = passing.arguments.map(({ value }) => value).filter((value) => value !== given);
  const [first] = others;
  if (model.qualifiedName(called) === "heapq.heappush" && first)
    return storeIn(model, first, containerOf(shape), { at });
  const isSetattr = model.qualifiedName(called) === "setattr";
  const receiver: ast.Expression | undefined = isSetattr
    ? first
    : called.kind === "Attribute"
      ? called.object
      : undefined;
  const keeping: Keeping = {
    ...{ at, shape, given, keeper: called, receiver: receiver ?? null, confidence: "certain", isThrowaway: isSetattr },
    convention: conventionOf(passing, entry),
    doneBy: entry.doneBy,
    isDetached: entry.isDetached,
    slot: entry.replaces && [called, ...others],
  };
  return receiver && isSetattr ? giveTo(model, receiver, keeping, true) : [keep(model, keeping)];
}

function conventionOf({ shape, slot, arguments: all }: Passing, entry: ApiEntry): Convention {
  const { argumentNames, adaptsToCallback, readsSignature } = entry;
  const isCountable = typeof slot === "number" && all.every(({ stars }) => stars === 0);
  const rest = isCountable ? all.filter(({ keyword }) => keyword === null).length - slot - 1 : null;
  const passes = entry.passes === "rest" ? rest : (entry.passes ?? null);
  const isDirect = shape.kind === "callable" && shape.isDirect;
  return {
    passes: isDirect ? passes : null,
    argumentNames,
    adaptsToCallback,
    readsSignature,
    isForwarded: entry.passes === "rest",
    isConcurrent: entry.runs === "background",
    isCachedBySource: entry.caches === "by-source",
  };
}
