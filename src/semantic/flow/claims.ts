/**
 * What a test says when it comes out one way. `len(rows) > 0`, `rows` and `rows != []` all claim that `rows` is true;
 * `attempt < limit` and `attempt == limit - 1` both bound one subject, `attempt - limit`. Any other test is a subject
 * itself, so that at least it agrees with its repetition.
 */
import type { Expression, Node } from "../../python/ast.js";
import { isNone, lastName } from "../syntax.js";
import { isEmptyContainer } from "../values/expressions.js";
import { isComparison } from "./conditions.js";
import { constantOf, constantsIn } from "./constants.js";
import {
  comparedTo,
  type Constraint,
  FALSY,
  literalOf,
  meet,
  noneOf,
  NOT_NONE,
  oneOf,
  type Order,
  TRUTHY,
} from "./constraint.js";
import type { Subject, Subjects } from "./subjects.js";

export interface Claim {
  subject: Subject;
  constraint: Constraint;
}

/** The claims of something that cannot be. */
export function impossible(subjects: Subjects): Claim[] {
  return [{ subject: subjects.named(null), constraint: oneOf([]) }];
}

/** For one operand of a condition: `not`, `and` and `or` are branches of the graph. */
export function claimsOf(subjects: Subjects, test: Expression, holds: boolean): Claim[] {
  const { model } = subjects;
  const known = lastName(test) === "TYPE_CHECKING" ? false : literalOf(test)?.truth;
  if (known !== undefined) return known === holds ? [] : impossible(subjects);
  const [left, right, third] = test.kind === "Operation" && isComparison(test) ? test.operands : [];
  if (test.kind === "Operation" && left && right && !third)
    return claimsOfComparison(subjects, left, test.operators.join(), right, holds);

  const claims = [{ subject: subjects.of(test), constraint: holds ? TRUTHY : FALSY }];
  const first = test.kind === "Call" ? test.arguments[0]?.value : undefined;
  const callee = test.kind === "Call" && first ? model.qualifiedName(test.callee) : null;
  if (first && (callee === "len" || callee === "bool")) return claimsOf(subjects, first, holds);
  if (!holds) return claims;
  if (first && (callee === "isinstance" || callee === "callable"))
    claims.push({ subject: subjects.of(first), constraint: NOT_NONE });
  // An empty container has nothing to give, and `i % n` is 0 when `i` is.
  const source = containerAskedBy(test) ?? dividendOf(test);
  return source ? [...claims, { subject: subjects.of(source), constraint: TRUTHY }] : claims;
}

/** `table` in `table.get(key)`. */
export function containerAskedBy(node: Expression): Expression | null {
  if (node.kind !== "Call" || node.callee.kind !== "Attribute" || node.callee.attribute !== "get") return null;
  const [key, ...fallbacks] = node.arguments;
  return key && fallbacks.every(({ value }) => isNone(value)) ? node.callee.object : null;
}

function dividendOf(node: Node | null): Expression | null {
  return node?.kind === "Operation" && node.operators.join() === "%" ? (node.operands[0] ?? null) : null;
}

const OPPOSITES: Record<Order, Order> = { "<": ">=", "<=": ">", "==": "!=", "!=": "==", ">=": "<", ">": "<=" };
const MIRRORED: Record<Order, Order> = { "<": ">", "<=": ">=", "==": "==", "!=": "!=", ">=": "<=", ">": "<" };

function claimsOfComparison(
  subjects: Subjects,
  left: Expression,
  operator: string,
  right: Expression,
  holds: boolean,
): Claim[] {
  const { model } = subjects;
  if (operator.endsWith("in")) {
    const isIn = holds === (operator === "in");
    const constants = constantsIn(model, right);
    if (constants) return claimsOfMembership(subjects, left, constants, isIn);
    const subject = subjects.combining("in", [subjects.of(left), subjects.of(right)]);
    return [{ subject, constraint: isIn ? TRUTHY : FALSY }, ...(isIn ? claimsOf(subjects, right, true) : [])];
  }
  const written = (operator === "is" ? "==" : operator === "is not" ? "!=" : operator) as Order;
  const order = holds ? written : OPPOSITES[written];
  const isEquality = order === "==" || order === "!=";
  if (isEquality && isEmptyContainer(right, model)) return claimsOf(subjects, left, order === "!=");

  const [a, b] = [termOf(subjects, left), termOf(subjects, right)];
  const claims = claimsOfOrder(subjects, a, order, b);
  const [value, constant] = literalOf(left) ? [right, constantOf(model, left)] : [left, constantOf(model, right)];
  const isPlain = [a, b].every(({ subject, offset, isLength }) => !subject || (offset === 0 && !isLength));
  if (!isEquality || constant === null || !isPlain) return claims;
  const membership = claimsOfMembership(subjects, value, [constant], order === "==");
  // Only numbers have an order.
  return constant === "None" || constant.startsWith("'") ? membership : [...claims, ...membership];
}

export function claimsOfMembership(subjects: Subjects, value: Expression, constants: string[], isIn: boolean): Claim[] {
  const claims = [{ subject: subjects.of(value), constraint: isIn ? oneOf(constants) : noneOf(constants) }];
  const container = constants.includes("None") !== isIn ? containerAskedBy(value) : null;
  return container ? [...claims, { subject: subjects.of(container), constraint: TRUTHY }] : claims;
}

/** A number as `subject + offset`, or the offset alone. A container stands for its own length. */
export interface Term {
  subject: Subject | null;
  offset: number;
  isLength: boolean;
}

export function termOf(subjects: Subjects, node: Expression): Term {
  const number = Number(literalOf(node)?.constant);
  if (!Number.isNaN(number)) return { subject: null, offset: number, isLength: false };
  const [left, right, third] = node.kind === "Operation" ? node.operands : [];
  const sign = node.kind === "Operation" && !third ? ["-", "", "+"].indexOf(node.operators.join()) - 1 : 0;
  const step = right && Math.abs(sign) === 1 ? Number(literalOf(right)?.constant) : NaN;
  if (left && !Number.isNaN(step)) {
    const term = termOf(subjects, left);
    return { ...term, offset: term.offset + sign * step };
  }
  const measured =
    node.kind === "Call" && subjects.model.qualifiedName(node.callee) === "len" ? node.arguments[0]?.value : null;
  return { subject: subjects.of(measured ?? node), offset: 0, isLength: Boolean(measured) };
}

export function claimsOfOrder(subjects: Subjects, a: Term, order: Order, b: Term, isWhole = false): Claim[] {
  if (!a.subject && !b.subject)
    return meet(comparedTo("==", a.offset), comparedTo(order, b.offset)) ? [] : impossible(subjects);
  if (!a.subject || (b.subject && b.subject.id < a.subject.id))
    return claimsOfOrder(subjects, b, MIRRORED[order], a, isWhole);
  const constraint = { ...comparedTo(order, b.offset - a.offset), isWhole: isWhole || (a.isLength && !b.subject) };
  if (b.subject) return [{ subject: subjects.combining("-", [a.subject, b.subject]), constraint }];
  const claims = [
    { subject: a.subject, constraint: a.isLength ? { ...constraint, min: Math.max(constraint.min, 0) } : constraint },
  ];
  const dividend = meet(constraint, comparedTo("==", 0)) ? null : dividendOf(a.subject.node);
  return dividend ? [...claims, { subject: subjects.of(dividend), constraint: TRUTHY }] : claims;
}

/** The facts on one path. A search that follows only some subjects knows nothing of the others. */
export interface Facts {
  get(subject: Subject): Constraint;
  set(subject: Subject, constraint: Constraint): void;
}

/** Adds the claims to the facts; false if they contradict them. */
export function accept(facts: Facts, claims: readonly Claim[]): boolean {
  return claims.every(({ subject, constraint }) => {
    const known = meet(facts.get(subject), constraint);
    if (known) facts.set(subject, known);
    return known !== null;
  });
}

export function allows(facts: Facts, claims: readonly Claim[]): boolean {
  return claims.every(({ subject, constraint }) => meet(facts.get(subject), constraint));
}
