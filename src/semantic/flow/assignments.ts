/** What an assignment says about its target, and what else may change it. */
import type { Attribute, Expression, Node } from "../../python/ast.js";
import { dottedName } from "../../python/tree.js";
import { memoized } from "../memo.js";
import type { SemanticModel } from "../model.js";
import { attributesNamed, receiverOf } from "../scopes/classes.js";
import { frameOf, type Reference, type Variable } from "../scopes/scope.js";
import { assignedValue, callGiven, isFunction, isNone, writerOf } from "../syntax.js";
import { isEmptyContainer, isPlainData, isPureFunction } from "../values/expressions.js";
import { mutationOf } from "../values/mutation.js";
import { allows, claimsOf, containerAskedBy, type Facts, termOf } from "./claims.js";
import { isComparison, isPureTest, negated } from "./conditions.js";
import { constantOf, constantsOfType, elementsOf } from "./constants.js";
import {
  ANYTHING,
  type Constraint,
  EMPTY_CONTAINER,
  increased,
  literalOf,
  NOT_NONE,
  oneOf,
  TRUTHY,
} from "./constraint.js";
import type { Subjects } from "./subjects.js";

export function assignedBy(subjects: Subjects, target: Expression, facts: Facts): Constraint {
  const { model } = subjects;
  const { parent } = target;
  if (parent?.kind === "Parameter") {
    const constants = parent.annotation && !isNone(parent.default) && constantsOfType(model, parent.annotation);
    return constants ? oneOf(constants) : ANYTHING;
  }
  if (parent?.kind === "Handler" || parent?.kind === "Alias" || isFunction(parent)) return TRUTHY;
  // Another function may change it before the next test.
  if (target.kind === "Name" && otherWritersOf(model, target).length > 0) return ANYTHING;
  if (parent?.kind === "AugAssign") {
    const step =
      Number(literalOf(parent.value)?.constant) * (parent.operator === "+=" ? 1 : parent.operator === "-=" ? -1 : NaN);
    return Number.isNaN(step) ? NOT_NONE : increased(facts.get(subjects.of(target)), step);
  }
  const value = assignedValue(target);
  if (!value || value.kind === "FunctionDef" || value.kind === "ClassDef") return ANYTHING;
  // In `a, b = b, a` the facts about `a` are already the new ones.
  if (parent?.kind === "Tuple" || parent?.kind === "List") return constraintOfValue(model, value);
  const isFilledElsewhere = isEmptyContainer(value, model) && mayChangeUnseen(model, target);
  return isFilledElsewhere ? NOT_NONE : evaluate(subjects, value, facts);
}

/** What a value is, going by its spelling alone. */
export function constraintOfValue(model: SemanticModel, value: Expression): Constraint {
  const constant = constantOf(model, value);
  if (constant !== null) return oneOf([constant]);
  if (isEmptyContainer(value, model)) return EMPTY_CONTAINER;
  if (value.kind === "Lambda" || elementsOf(value)) return TRUTHY;
  return value.kind === "Operation" || isPlainData(value, model) ? NOT_NONE : ANYTHING;
}

function evaluate(subjects: Subjects, value: Expression, facts: Facts): Constraint {
  if (value.kind === "Conditional") {
    const truth = truthOf(subjects, value.test, facts);
    return truth === null ? ANYTHING : evaluate(subjects, truth ? value.whenTrue : value.whenFalse, facts);
  }
  const { subject, offset, isLength } = termOf(subjects, value);
  if (subject && offset === 0 && isLength)
    return { ...NOT_NONE, truth: facts.get(subject).truth, min: 0, isWhole: true };
  const asked = containerAskedBy(value);
  if (asked && facts.get(subjects.of(asked)).truth === false) return oneOf(["None"]);
  const isBoolean = isComparison(value) || negated(value) !== null;
  if (isBoolean || value.kind === "BooleanOperation" || isPureTest(subjects.model, value)) {
    const truth = truthOf(subjects, value, facts);
    return isBoolean ? oneOf(truth === null ? ["0", "1"] : [String(Number(truth))]) : { ...ANYTHING, truth };
  }
  if (subject && offset !== 0 && !isLength) return increased(facts.get(subject), offset);
  const written = constraintOfValue(subjects.model, value);
  return written === ANYTHING && dottedName(value) !== null ? facts.get(subjects.of(value)) : written;
}

function truthOf(subjects: Subjects, test: Expression, facts: Facts): boolean | null {
  const operand = negated(test);
  if (operand) {
    const truth = truthOf(subjects, operand, facts);
    return truth === null ? null : !truth;
  }
  if (test.kind === "BooleanOperation") {
    const truths = test.operands.map((one) => truthOf(subjects, one, facts));
    const deciding = test.operator === "or";
    return truths.includes(deciding) ? deciding : truths.includes(null) ? null : !deciding;
  }
  const [mayHold, mayFail] = [true, false].map((holds) => allows(facts, claimsOf(subjects, test, holds)));
  return mayHold === mayFail ? null : mayHold === true;
}

/** Whether code out of sight could change it: anything but a local variable whose value nothing else gets. */
export function mayChangeUnseen(model: SemanticModel, node: Node | null): boolean {
  const variable = node?.kind === "Name" ? model.scopes.variableOf(node) : null;
  return variable ? isHandedOut(variable, model) : node?.kind === "Attribute";
}

const isHandedOut = memoized((variable: Variable, model: SemanticModel): boolean => {
  const escapes = ({ node, scope }: Reference): boolean => {
    const call = callGiven(node);
    const isKept = ["Assign", "List", "Tuple", "DictEntry"].includes(node.parent?.kind ?? "");
    const isUsed = call
      ? !isPureFunction(call.callee, model)
      : node.parent?.kind === "Attribute" && !mutationOf(node, model);
    return isKept || isUsed || frameOf(scope) !== frameOf(variable.scope);
  };
  return (
    variable.scope.kind !== "function" ||
    variable.references.some(escapes) ||
    variable.bindings.some(({ scope }) => frameOf(scope) !== frameOf(variable.scope))
  );
});

/** The names of the other functions that assign this variable, or this attribute of `self`. */
export function otherWritersOf(model: SemanticModel, node: Node | null): string[] {
  if (node?.kind !== "Name" && (node?.kind !== "Attribute" || !receiverOf(node.object, model))) return [];
  const variable = node.kind === "Name" ? model.scopes.variableOf(node) : null;
  const writers =
    node.kind === "Name"
      ? variable && writersOfVariable(variable, model)
      : writersAmong(attributesNamed(node.attribute, model), model);
  const frame = model.frameAround(node);
  return [...(writers ?? [])].flatMap((writer) =>
    writer !== frame && writer.kind === "FunctionDef" ? writer.name.id : [],
  );
}

const writersOfVariable = memoized((variable: Variable) => {
  const frames = variable.bindings.map(({ scope }) => frameOf(scope));
  return new Set(frames.filter((frame) => frame !== frameOf(variable.scope)));
});

const writersAmong = memoized(
  (uses: readonly Attribute[], model: SemanticModel) =>
    new Set(uses.filter(writerOf).map((use) => model.frameAround(use))),
);
