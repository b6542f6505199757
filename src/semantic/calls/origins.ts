/**
 * What made an object, where a library's behaviour depends on that.
 *
 *     df = pl.scan_csv(path)
 *     for column in columns:
 *         df = df.with_columns(...)
 *
 * The `df` on the right is reached by two bindings. The second leads back to `df` and adds nothing; the first is a
 * `scan_csv`. So it is a lazy frame, whatever it is called.
 */
import { type Origin, ORIGINS } from "../../knowledge/libraries/origins.js";
import type { Argument, Expression, Name } from "../../python/ast.js";
import { dottedName } from "../../python/tree.js";
import { reaching } from "../flow/reaching.js";
import type { SemanticModel } from "../model.js";
import type { Binding } from "../scopes/scope.js";
import { lastName, methodCallOn } from "../syntax.js";
import { valueGivenBy } from "../values/expressions.js";

type Kind = Origin["kind"];

/** Past this many assignments, the origin is unknown. */
const MOST_BINDINGS = 64;

export function originOfObject(model: SemanticModel, object: Expression): Kind {
  const seen = new Set<Binding>();
  const steps = new Set<string>();
  const kindsOf = (node: Expression): Kind[] => {
    const origin = node.kind === "Call" ? listed(model, node.callee, node.arguments) : undefined;
    if (origin) return [origin.kind];
    if (node.kind === "Call") steps.add(lastName(node.callee));
    if (node.kind === "Call") return node.callee.kind === "Attribute" ? kindsOf(node.callee.object) : [null];
    if (node.kind === "Attribute") return node.attribute === "rdd" ? ["rdd"] : kindsOf(node.object);
    if (node.kind === "Subscript") return kindsOf(node.object);
    const bindings = node.kind === "Name" ? bindingsOf(model, node) : [];
    if (bindings.length === 0 || seen.size > MOST_BINDINGS) return [null];
    return bindings.flatMap((binding) => {
      if (seen.has(binding)) return [];
      seen.add(binding);
      const { parent } = binding.node;
      if (parent?.kind === "Parameter")
        return [(parent.annotation && listed(model, parent.annotation, [])?.kind) ?? null];
      const value = valueGivenBy(binding);
      return value ? kindsOf(value) : [null];
    });
  };
  const [kind = null, ...others] = new Set(kindsOf(object));
  const isEnded = ORIGINS.some((origin) => origin.kind === kind && origin.endedBy?.some((name) => steps.has(name)));
  if (others.length > 0 || isEnded) return null;
  return kind ?? (isCollected(model, object) ? "polars-lazy" : null);
}

function listed(model: SemanticModel, maker: Expression, given: readonly Argument[]): Origin | undefined {
  const name = model.qualifiedName(maker) ?? dottedName(maker) ?? "";
  const isSet = (flag: string): boolean =>
    given.some(({ keyword, value }) => keyword === flag && value.kind === "Constant" && value.type === "true");
  return ORIGINS.find(
    ({ functions, names, flag }) =>
      (functions?.test(name) === true || names?.includes(lastName(maker)) === true) && (!flag || isSet(flag)),
  );
}

function bindingsOf(model: SemanticModel, name: Name): readonly Binding[] {
  const variable = model.scopes.variableOf(name);
  const own = variable ? reaching(model, variable, name).bindings : [];
  return own.length > 0 ? own : (variable?.bindings ?? []);
}

/** Of the frames that take polars expressions, only a lazy one has `collect`. */
function isCollected(model: SemanticModel, object: Expression): boolean {
  const variable = object.kind === "Name" ? model.scopes.variableOf(object) : null;
  return variable?.references.some(({ node }) => methodCallOn(node)?.name === "collect") ?? false;
}
