import type { Expression, Name } from "../../python/ast.js";
import { describeCallGiven } from "../../semantic/calls/describe-call.js";
import { callsOf } from "../../semantic/calls/resolve.js";
import { isWrittenElsewhere } from "../../semantic/flow/bindings.js";
import { findPath } from "../../semantic/flow/paths.js";
import { PointSet } from "../../semantic/flow/point.js";
import { isInOwnFrame, pointsOfVariable, reaching, readsReachedBy } from "../../semantic/flow/reaching.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { methodOf } from "../../semantic/scopes/classes.js";
import { type Binding, frameOf, type Variable } from "../../semantic/scopes/scope.js";
import { loopsAround, methodCallOn, repeats } from "../../semantic/syntax.js";
import { valueGivenBy } from "../../semantic/values/expressions.js";
import { makesIterator } from "../containers/iterators.js";
import { code, defineRule, type Report } from "../rule.js";
import { expectsNothing, type Iteration, endsOf, iterationOf, startsAgain } from "./iterations.js";
import { storedTables } from "./stored.js";

export const exhaustedIterator = defineRule({
  name: "exhausted-iterator",
  severity: "warning",
  summary: "A generator, `map`, `zip` or other iterator is gone through again after it has been used up.",
  explanation: `A list can be gone through any number of times, but an iterator gives each item once. After a loop, \
\`list\` or \`sum\` has run it to its end, the next one finds it empty, and no error says so. A test with \`in\` takes \
items too: all of them up to the match. Keep the items in a list, or make the iterator anew for each use. No fix is \
suggested, since a list does all the work at once and holds every item in memory.`,
  wrong: `def average(lines):
    values = map(float, lines)
    return sum(values) / len(list(values))
`,
  right: `def average(lines):
    values = list(map(float, lines))
    return sum(values) / len(values)
`,
  quietOn: [
    "taking some items with `next`, `islice` or `zip`, or going on after a `break`",
    "`iter(...)` and files, which are usually read in steps on purpose",
    "an iterator that is passed to a function and then used again",
    "one stored on `self`, unless it is a `map`, `filter` or `zip` that a method searches like a table",
    "two readers that cannot both run",
    "an assertion that nothing is left",
  ],
  aliases: ["B031"],

  *check(scope, model) {
    if (scope.kind !== "function" && scope.kind !== "module") return;
    for (const variable of scope.variables.values())
      for (const binding of variable.bindings) {
        const value = mayBeIteratedTwice(binding, model) ? iteratorGivenBy(binding, model) : null;
        if (value) yield* reuses(binding, value, model);
      }
    const method = methodOf(scope, model);
    for (const { store, value, search } of method ? storedTables(method, model) : [])
      yield {
        at: value,
        names: [store.attribute],
        confidence: "likely",
        consequence: `${code(model.textOf(store))} can be searched only once: a second search misses what the first went past.`,
        evidence: `${code(model.textOf(value.callee))} returns an iterator, which gives each item only once, and line ${model.lineOf(search)} goes through it on each call. Keep the items in a list.`,
        related: [{ at: search, label: "items are taken here" }],
        fix: null,
      };
  },
});

/** The iterator that is assigned, or that a call in this file passes for the parameter. */
function iteratorGivenBy(binding: Binding, model: SemanticModel): Expression | null {
  const valuesOf = (given: Expression): Expression[] => {
    const variable = given.kind === "Name" ? model.scopes.variableOf(given) : null;
    return variable ? reaching(model, variable, given).bindings.flatMap((one) => valueGivenBy(one) ?? []) : [given];
  };
  if (binding.kind === "for") return groupingThatGives(binding, model);
  const values =
    binding.kind === "parameter"
      ? callsOf(model, frameOf(binding.scope))
          .flatMap((call) => call.arguments)
          .filter(({ value }) => describeCallGiven(model, value)?.parameter()?.node.name === binding.node)
          .flatMap(({ value }) => valuesOf(value))
      : [valueGivenBy(binding) ?? []].flat();
  return values.find((value) => makesIterator(value, model)) ?? null;
}

/** The call in `for key, group in groupby(...)`, if the binding is `group`. */
function groupingThatGives({ node }: Binding, model: SemanticModel): Expression | null {
  const loop = node.parent?.kind === "Tuple" && node.parent.elements[1] === node ? node.parent.parent : null;
  const source = loop?.kind === "For" ? loop.iterable : null;
  return source?.kind === "Call" && model.qualifiedName(source.callee) === "itertools.groupby" ? source : null;
}

/** Asked first, since finding out what a call returns may take reading another module. */
function mayBeIteratedTwice(binding: Binding, model: SemanticModel): boolean {
  const kind = valueGivenBy(binding)?.kind;
  if (binding.kind !== "parameter" && binding.kind !== "for" && kind !== "Call" && kind !== "Comprehension")
    return false;
  const [first, second] = iteratedReads(binding.variable, model);
  if (!first || !isInOwnFrame(binding, binding.variable)) return false;
  // Only a list can be sorted in place, and Python 2's `filter` gives one.
  if (binding.variable.references.some(({ node }) => methodCallOn(node)?.name === "sort")) return false;
  return second !== undefined || loopsAround(first).some((loop) => !repeats(loop, binding.node));
}

const iteratedReads = memoized((variable: Variable, model: SemanticModel): Name[] =>
  variable.ownReferences.map(({ node }) => node).filter((node) => iterationOf(node, model)),
);

function* reuses(binding: Binding, value: Expression, model: SemanticModel): Generator<Report> {
  const { variable } = binding;
  if (isWrittenElsewhere(variable, frameOf(variable.scope), model)) return;
  const flow = model.flowOf(variable.scope);
  const isReversed = value.kind === "Call" && model.qualifiedName(value.callee) === "reversed";
  const uses = [...readsReachedBy([binding], model)]
    .sort((a, b) => a.start - b.start)
    .flatMap((read) => {
      const iteration = iterationOf(read, model);
      return iteration ? { read, ...iteration } : [];
    });
  const follows = (first: Use, second: Use): boolean => {
    const path = findPath(model, flow.pointsOf(binding.node, "bind"), flow.pointsOf(second.read), {
      through: new PointSet(endsOf(first, model)),
      avoiding: pointsOfVariable(variable, model).writes,
    });
    return typeof path !== "string";
  };
  for (const second of uses) {
    const first = uses.find(
      (one) => (one.takes !== "some" || (isReversed && startsAgain(one, second))) && follows(one, second),
    );
    // Inside the loop over it, code goes on from where that loop is.
    const isInOwnLoop = uses.some(({ node }) => node.kind === "For" && repeats(node, second.read));
    if (!first || isInOwnLoop) continue;
    if (expectsNothing(second, model)) model.note(second.read, "the code expects the iterator to be used up");
    else yield { ...wording(first, second, value, model), mistake: String(binding.node.start) };
  }
}

const TAKEN: Record<Iteration["takes"], string> = {
  all: "takes them all",
  "until-match": "takes them up to its match, or all if there is none",
  some: "takes them up to its `break`",
};

type Use = Iteration & { read: Name };

function wording(first: Use, { read }: Use, value: Expression, model: SemanticModel): Report {
  const name = code(read.id);
  const when = first.read === read ? "after the first time that this line runs" : "here";
  const maker = value.kind === "Call" ? `It comes from ${code(model.textOf(value.callee))}` : "It is a generator";
  const taker =
    first.node.kind === "For" || first.node.kind === "ForClause" ? "the loop" : code(model.textOf(first.node));
  const taken = TAKEN[first.takes];
  return {
    at: read,
    names: [read.id],
    confidence: "likely",
    consequence: `${name} ${first.takes === "all" ? "is empty" : "has lost items"} ${when}.`,
    evidence: `${maker} on line ${model.lineOf(value)}, and gives each item only once: ${taker} on line ${model.lineOf(first.read)} ${taken}. Keep the items in a list, or make the iterator anew for each use.`,
    related: [
      { at: value, label: "made once, here" },
      ...(first.read === read ? [] : [{ at: first.read, label: "items are taken here" }]),
    ],
    fix: null,
  };
}
