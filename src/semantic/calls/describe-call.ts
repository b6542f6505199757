/**
 * What a call does with one of its arguments. Every rule asks here, so that all know the same.
 *
 *     def remember(seen, item):     # in this file, or an imported one
 *         log = seen
 *         log.append(item)
 *
 *     remember(names, callback)
 *
 * For `callback`, the first of the `sources` is the body of `remember`, in which the tracer finds that it is stored.
 * For `names`, the `uses` are `seen` and `log` inside `remember`, and the second of them is its `mutation`.
 */
import type { ApiEntry } from "../../knowledge/libraries/entry.js";
import type { Call, Expression, Node, Parameter } from "../../python/ast.js";
import { ANYTHING, keyOf, literalOf, oneOf } from "../flow/constraint.js";
import type { Assumptions } from "../flow/facts.js";
import type { SemanticModel } from "../model.js";
import { callGiven } from "../syntax.js";
import { aliasesOf, type AliasOptions } from "../values/aliases.js";
import { type Mutation, mutationOf } from "../values/mutation.js";
import { apisByName, apisByOrigin, apisByShape } from "./api-lookup.js";
import { type CallSite, callSiteOf, isStarred, parameterAt } from "./call-site.js";
import { configuredTiming } from "./configured.js";
import { recordFields } from "./records.js";
import { type Callee, type Located, resolveCallee } from "./resolve.js";

/** Where knowledge of a callee comes from. When none of these knows, only its name is left to go by. */
export type Source =
  | { kind: "config"; runs: "now" | "later" }
  | { kind: "table"; entries: ApiEntry[] }
  | { kind: "body"; callee: Callee }
  | { kind: "record"; fields: string[] }
  /** It may be a method of a list, dict, set or queue. */
  | { kind: "container" };

/** An expression that may have the object being followed. */
export interface Use extends Located<Expression> {
  /** The outermost call that leads to it; null in the function where following began. */
  via: Call | null;
}

export interface CallDescription {
  /** Best first, each looked up only when it is reached. Without `withCode`, just what is known of libraries. */
  sources(options?: { withCode: boolean }): Iterable<Source>;
  /** The parameter that receives the argument itself, where the callee's code is at hand. */
  parameter(): Located<Parameter> | null;
  /** What may have the argument inside the callee, and in what that calls. */
  uses(options?: AliasOptions): Use[];
  /** The first place where the call changes a list, dict or set that it is given. */
  mutation(): Located<Mutation> | null;
  /** Whether it iterates over the argument before it returns. */
  consumes(): boolean;
}

export function describeCall(model: SemanticModel, site: CallSite): CallDescription {
  const description: CallDescription = {
    *sources({ withCode } = { withCode: true }) {
      const runs = withCode ? configuredTiming(model, site.callee) : null;
      if (runs) yield { kind: "config", runs };
      yield { kind: "table", entries: apisByName(model, site) };
      const callee = withCode ? resolveCallee(model, site.callee, { orNamesake: true }) : null;
      if (callee && !callee.isNamesake) yield { kind: "body", callee };
      const fields = withCode ? recordFields(model, site.callee) : null;
      if (fields) yield { kind: "record", fields };
      yield { kind: "table", entries: apisByOrigin(model, site) };
      yield { kind: "container" };
      yield { kind: "table", entries: apisByShape(model, site) };
      if (callee?.isNamesake) yield { kind: "body", callee };
    },
    parameter() {
      // The table comes first so that a well-known library is not looked for in the repository.
      const callee = apisByName(model, site).length > 0 ? null : resolveCallee(model, site.callee);
      const node = callee && parameterAt(callee, site.slot);
      return node && !isStarred(node) ? { model: callee.model, node } : null;
    },
    uses(options) {
      const parameter = description.parameter();
      const via = site.at.kind === "Call" ? site.at : null;
      const inside = parameter ? usesOf(parameter.model, parameter.node.name, options) : [];
      return inside.map((use) => ({ ...use, via }));
    },
    mutation() {
      const firstIn = (uses: Located<Expression>[]): Located<Mutation> | undefined =>
        uses.flatMap(({ model, node }) =>
          [mutationOf(node, model) ?? []].flat().map((one) => ({ model, node: one })),
        )[0];
      return firstIn(site.given ? [{ model, node: site.given }] : []) ?? firstIn(description.uses()) ?? null;
    },
    consumes() {
      const isIterated = ({ model, node }: Use): boolean => {
        const { parent } = node;
        if (parent?.kind === "For" || parent?.kind === "ForClause") return parent.iterable === node;
        const inner = parent?.kind === "Argument" ? callSiteOf(model, parent) : null;
        return inner !== null && isDrainedByLibrary(model, inner);
      };
      return isDrainedByLibrary(model, site) || description.uses().some(isIterated);
    },
  };
  return description;
}

/** Null where `value` is not an argument as it stands. */
export function describeCallGiven(model: SemanticModel, value: Node): CallDescription | null {
  const site = value.parent?.kind === "Argument" && value.parent.stars === 0 ? callSiteOf(model, value.parent) : null;
  return site && describeCall(model, site);
}

function isDrainedByLibrary(model: SemanticModel, site: CallSite): boolean {
  return [...apisByName(model, site), ...apisByShape(model, site)].some(
    ({ iterates, runs }) => iterates && runs === "now",
  );
}

/** Each call further in may cost a module. */
const DEEPEST_USE = 3;

/** What may have the value of `origin`, a name that is being bound or any expression: its aliases here, then in callees. */
export function usesOf(model: SemanticModel, origin: Expression, options?: AliasOptions): Use[] {
  const uses: Use[] = [];
  const seen = new Set<string>();
  const queue = [{ model, node: origin, via: null as Call | null, depth: 0, options }];
  for (const { model, node, via, depth, options } of queue) {
    for (const alias of aliasesOf(model, node, options)) {
      uses.push({ model, node: alias, via });
      const parameter = depth < DEEPEST_USE ? describeCallGiven(model, alias)?.parameter() : null;
      const call = callGiven(alias);
      if (!parameter || !call) continue;
      const given = constantsGivenBy(model, call);
      const key = [parameter.model.path, parameter.node.start, ...[...given.values()].map(keyOf)].join("\n");
      if (seen.has(key)) continue;
      seen.add(key);
      const inside = { model: parameter.model, node: parameter.node.name, options: { ...options, given } };
      queue.push({ ...inside, via: via ?? call, depth: depth + 1 });
    }
  }
  return uses;
}

/** For each parameter of the callee, the literal that this call gives it or leaves it with. */
function constantsGivenBy(model: SemanticModel, call: Call): Assumptions {
  const callee = call.arguments.every(({ stars }) => stars === 0) ? resolveCallee(model, call.callee) : null;
  if (!callee) return new Map();
  const values = new Map(callee.node.parameters.items.map((parameter) => [parameter, parameter.default]));
  for (const [position, { keyword, value }] of call.arguments.entries()) {
    const parameter = parameterAt(callee, keyword ?? position);
    if (parameter && !isStarred(parameter)) values.set(parameter, value);
  }
  return new Map(
    [...values].map(([{ name }, value]) => {
      const literal = value && literalOf(value);
      return [name, literal ? oneOf([literal.constant]) : ANYTHING];
    }),
  );
}
