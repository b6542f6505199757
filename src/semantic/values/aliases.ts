import type { Expression, Name } from "../../python/ast.js";
import { EMPTY_CONTAINER } from "../flow/constraint.js";
import type { Assumptions } from "../flow/facts.js";
import { findPath } from "../flow/paths.js";
import { pointsOfVariable, readsReachedBy } from "../flow/reaching.js";
import type { SemanticModel } from "../model.js";
import { frameOf } from "../scopes/scope.js";

export interface AliasOptions {
  /** The object is an empty container, so a path on which it tests true, or `or` chooses it, is not taken. */
  isEmpty?: boolean;
  /** What the function's other parameters are on such a path. */
  given?: Assumptions;
}

/**
 * The expressions that may have the very object of `origin`, without entering calls. For the parameter `rows` in
 * `kept = rows or []; kept.append(row)`, they are `rows or []` and the second `kept`.
 */
export function aliasesOf(
  model: SemanticModel,
  origin: Expression,
  { isEmpty = false, given = new Map() }: AliasOptions = {},
): Expression[] {
  const aliases = new Set<Expression>();
  const origins = new Set([origin]);
  for (const source of origins) {
    const isBinding = source.kind === "Name" && source.context === "store";
    for (const read of isBinding
      ? readsOf(model, source).filter((one) => !isEmpty || getsEmpty(model, source, one, given))
      : [source]) {
      const alias = outermostWithValueOf(read, isEmpty);
      aliases.add(alias);
      for (const target of targetsGiven(alias)) if (target.kind === "Name") origins.add(target);
    }
  }
  return [...aliases];
}

/** Those of nested functions too, if nothing else is ever assigned. */
function readsOf(model: SemanticModel, name: Name): Name[] {
  const variable = model.scopes.variableOf(name);
  const binding = variable?.bindings.find(({ node }) => node === name);
  if (!variable || !binding) return [];
  return variable.bindings.length > 1
    ? [...readsReachedBy([binding], model)]
    : variable.references.map(({ node }) => node);
}

/** Whether a path can be taken from the binding to the read, if what is bound is an empty container. */
function getsEmpty(model: SemanticModel, name: Name, read: Name, given: Assumptions): boolean {
  const variable = model.scopes.variableOf(name);
  if (!variable || model.frameAround(read) !== frameOf(variable.scope)) return true;
  const flow = model.flowOf(variable.scope);
  const path = findPath(model, flow.pointsOf(name, "bind"), flow.pointsOf(read), {
    avoiding: pointsOfVariable(variable, model).writes,
    assuming: new Map([...given, [name, EMPTY_CONTAINER]]),
  });
  return typeof path !== "string";
}

/** Climbs through `a if c else b` and `a or b`, as far as the value can still be this one. */
function outermostWithValueOf(value: Expression, isEmpty: boolean): Expression {
  const { parent } = value;
  const isChosen =
    (parent?.kind === "Conditional" && parent.test !== value && !(isEmpty && parent.test.kind === "Name")) ||
    (parent?.kind === "BooleanOperation" && parent.operator === "or" && (!isEmpty || parent.operands.at(-1) === value));
  return isChosen ? outermostWithValueOf(parent, isEmpty) : value;
}

/** What `value` is assigned to. */
export function targetsGiven(value: Expression): Expression[] {
  const { parent } = value;
  if (parent?.kind === "AnnAssign" || parent?.kind === "Walrus") return parent.value === value ? [parent.target] : [];
  if (parent?.kind === "Assign") return parent.value === value ? parent.targets : [];
  if (parent?.kind !== "Tuple") return [];
  const index = parent.elements.indexOf(value);
  return targetsGiven(parent).flatMap((target) => (target.kind === "Tuple" ? (target.elements[index] ?? []) : []));
}
