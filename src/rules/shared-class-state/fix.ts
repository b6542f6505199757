import { type Edit, type Fix, insert, replace } from "../../fixes/edit.js";
import {
  indentOf,
  indentStep,
  linesOf,
  prepend,
  reindented,
  restOfRow,
  rowAbove,
  sourceOf,
  startWithComments,
  trailerOf,
} from "../../fixes/layout.js";
import { PLAIN_BASES } from "../../knowledge/libraries/fields.js";
import { mustHaveNoInitializer } from "../../knowledge/naming/sharing.js";
import type { ClassDef, FunctionDef, Node, Span } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import {
  basesOf,
  classVariable,
  decoratorNames,
  receiverOf,
  instanceAssignment,
  foreignBasesOf,
  subclassesOf,
  titleOf,
} from "../../semantic/scopes/classes.js";
import { meansTheSameIn } from "../../semantic/scopes/visibility.js";
import { callOf, lastName } from "../../semantic/syntax.js";
import { isEmptyContainer } from "../../semantic/values/expressions.js";
import type { ClassAttribute } from "./attributes.js";

/** Gives each instance its own. Returns the attributes that one edit could so move. */
export function moveToInit(
  owner: ClassDef,
  attributes: readonly ClassAttribute[],
  model: SemanticModel,
): { moved: ClassAttribute[]; fix: Fix | null } {
  const methods = owner.body.filter((node) => node.kind === "FunctionDef");
  const initializer = methods.findLast(({ name }) => name.id === "__init__");
  const moved = canChange(owner, model) ? attributes.filter((one) => canMove(one, owner, initializer, model)) : [];
  const self = initializer ? initializer.parameters.items[0]?.name.id : "self";
  const last = initializer?.body.at(-1);
  const own = last ? indentOf(last, model) : null;
  const indent = own ?? (methods[0] ? (indentOf(methods[0], model) ?? "") + indentStep(methods[0], model) : "");
  const lines = moved.flatMap(({ statement }) => [
    ...sourceOf(commentsAbove(statement, owner, model), model)
      .split("\n")
      .slice(0, -1)
      .map((line) => line.trim()),
    `${self ?? ""}.${reindented(statement, indent, model)}${trailerOf(statement, model) ?? ""}`,
  ]);
  const addition = initializer ? prepend(initializer, lines, model) : newInitializer(owner, methods[0], lines, model);
  return addition && self ? { moved, fix: [...removals(owner, moved, model), addition] } : { moved: [], fix: null };
}

/** Not where a decorator or metaclass builds on the body, or a subclass would skip or be cut off by `__init__`. */
function canChange(owner: ClassDef, model: SemanticModel): boolean {
  const isPlain = decoratorNames(owner).every((name) => name === "final" || name === "total_ordering");
  const hasOptions = owner.arguments.some(({ keyword, value }) => keyword !== null && titleOf(value) !== "ABCMeta");
  const runsInherited = (subclass: ClassDef): boolean => {
    const own = subclass.body.findLast((node) => node.kind === "FunctionDef" && node.name.id === "__init__");
    return (
      basesOf(subclass).length === 1 &&
      subclass.decorators.length === 0 &&
      (!own || descendants(own).some((node) => node.kind === "Call" && lastName(node.callee) === "__init__"))
    );
  };
  const isIntact = !owner.body.some(({ kind }) => kind === "Invalid") && !classVariable("__slots__", owner, model);
  return isPlain && !hasOptions && isIntact && subclassesOf(owner, model).every(runsInherited);
}

function canMove(
  { variable, statement, value }: ClassAttribute,
  owner: ClassDef,
  initializer: FunctionDef | undefined,
  model: SemanticModel,
): boolean {
  if (statement.parent !== owner || variable.references.length > 0 || !linesOf(statement, model)) return false;
  const isOverridden = subclassesOf(owner, model).some((one) =>
    model.scopes.scopeInside(one).variables.has(variable.name),
  );
  // A framework's base class may read its settings from the class.
  const mayBeSetting = !hasOrdinaryBases(owner, model) && !isEmptyContainer(value, model);
  const home = initializer ? model.scopes.scopeInside(initializer) : { ...variable.scope, variables: new Map() };
  return !isOverridden && !mayBeSetting && meansTheSameIn(value, home, model);
}

function hasOrdinaryBases(owner: ClassDef, model: SemanticModel): boolean {
  return foreignBasesOf(owner, model).every((base) => PLAIN_BASES.has(titleOf(base)));
}

function newInitializer(
  owner: ClassDef,
  before: FunctionDef | undefined,
  lines: string[],
  model: SemanticModel,
): Edit | null {
  const indent = before ? indentOf(before, model) : null;
  const mustHaveNone =
    mustHaveNoInitializer(owner.name.id) ||
    isMixedIn(owner, model) ||
    classVariable("__init__", owner, model)?.scope.node === owner;
  if (!before || indent === null || mustHaveNone || !hasOrdinaryBases(owner, model)) return null;

  const inherits =
    classVariable("__init__", owner, model) !== null ||
    foreignBasesOf(owner, model).some((base) => !/^(ABC|Generic)$/.test(titleOf(base)));
  if (inherits && mayRunOnPython2(model)) return null;
  const body = inherits ? [...lines, "super().__init__(*args, **kwargs)"] : lines;
  const header = `def __init__(self${inherits ? ", *args, **kwargs" : ""}):`;
  const text = [header, ...body.map((line) => indentStep(before, model) + line)].map((line) => `${indent}${line}\n`);
  return insert(commentsAbove(before, owner, model).start, `${text.join("")}\n`);
}

/** It has no base, yet calls methods that it lacks. An `__init__` would cut off that of the class that has them. */
function isMixedIn(owner: ClassDef, model: SemanticModel): boolean {
  const isLacking = (node: Node): boolean =>
    node.kind === "Attribute" &&
    callOf(node) !== null &&
    receiverOf(node.object, model) !== null &&
    !classVariable(node.attribute, owner, model) &&
    !instanceAssignment(node.attribute, owner, model);
  return basesOf(owner).every((base) => titleOf(base) === "object") && descendants(owner).some(isLacking);
}

function commentsAbove(node: ClassDef["body"][number], owner: ClassDef, model: SemanticModel): Span {
  const floor = (owner.body[owner.body.indexOf(node) - 1] ?? owner.name).end;
  return { start: startWithComments(node, floor, model), end: node.start };
}

/** Takes out the attributes' lines, and the blank line after them where that would be left doubled or leading. */
function removals(owner: ClassDef, moved: readonly ClassAttribute[], model: SemanticModel): Edit[] {
  const spans: Span[] = [];
  for (const { statement } of moved) {
    const { start } = commentsAbove(statement, owner, model);
    const end = linesOf(statement, model)?.end ?? statement.end;
    const previous = spans.at(-1);
    if (previous?.end === start) previous.end = end;
    else spans.push({ start, end });
  }
  return spans.map(({ start, end }) => {
    const below = restOfRow(end, model);
    const isSpare = /^\s*$|:\s*$/.test(rowAbove(start, model)) && below.trim() === "";
    return replace({ start, end: isSpare ? end + below.length : end }, "");
  });
}
