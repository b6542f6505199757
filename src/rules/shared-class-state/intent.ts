/** The signs that a class's attribute is meant to be shared, or that nobody could tell if it were not. */
import { startWithComments, trailerOf } from "../../fixes/layout.js";
import { PLAIN_BASES } from "../../knowledge/libraries/fields.js";
import {
  isNamedAsClassWide,
  isNamedAsModel,
  isNamedAsRemembering,
  speaksOfSharing,
} from "../../knowledge/naming/sharing.js";
import type { ClassDef, Expression, Node } from "../../python/ast.js";
import { contains, descendants } from "../../python/tree.js";
import { isParameter } from "../../semantic/flow/bindings.js";
import { TRUTHY } from "../../semantic/flow/constraint.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesOf, classNamedBy, classVariable, decoratorNames, titleOf } from "../../semantic/scopes/classes.js";
import { callOf, lastName, loopsAround } from "../../semantic/syntax.js";
import { isEmptyContainer } from "../../semantic/values/expressions.js";
import { containerMadeBy, mutationOf } from "../../semantic/values/mutation.js";
import { ancestryOf, isMarkedAs } from "../containers/ancestry.js";
import { isReplaced } from "../containers/holders.js";
import { type Change, isProbe, isRuledOut, isUsedAsCache } from "../containers/sharing.js";
import type { ClassAttribute } from "./attributes.js";
import {
  enrols,
  storesSelf,
  isKeyedByInstance,
  isUnderClassLock,
  isInInitializer,
  isAtBirth,
  isAlikeForAll,
  isComputedEntry,
  fillsWhatIsMissing,
  isKeyedByIdentity,
  onlyRefreshes,
  onlyTidies,
  takesFirstMade,
} from "./changes.js";

/** What in the code shows that the attribute is shared on purpose. */
export function purposeOf(attribute: ClassAttribute, owner: ClassDef, model: SemanticModel): string | null {
  const { name, statement, value, mentions, uses, changes } = attribute;
  const isDeclared =
    statement.kind === "Assign" ? statement.targets.length > 1 : isMarkedAs("ClassVar", statement.annotation);
  if (isDeclared || (name.startsWith("__") && name.endsWith("__"))) return "it is declared as the class's own";
  if (mentions.some(({ object }) => classNamedBy(object, model) ?? isSubclassInTurn(object, model)))
    return "it is used through the class";
  if (changes.some(storesSelf)) return "it is a roll of the instances";
  if (changes.some((change) => isUnderClassLock(change, owner, model))) return "it is guarded by a lock of the class";
  if (changes.every(isKeyedByInstance)) return "each instance has its own entry in it";
  if (isUsedAsCache(uses)) return "it is used as a cache";
  if (changes.every((change) => isRuledOut(change.holder, change.model, TRUTHY)))
    return "it is filled once, by whoever finds it empty";
  const asksAtBirth = uses.some(
    (use) => isProbe(use) && isInInitializer(use.node, use.model) && loopsAround(use.node).length === 0,
  );
  return asksAtBirth && isEmptyContainer(value, model)
    ? "`__init__` looks in it for what earlier instances left"
    : null;
}

/** `kind` in `for kind in Base.__subclasses__()`. */
function isSubclassInTurn(object: Expression, model: SemanticModel): boolean {
  const loop = object.kind === "Name" ? model.scopes.variableOf(object)?.bindings[0]?.node.parent : null;
  return (loop?.kind === "For" || loop?.kind === "ForClause") && titleOf(loop.iterable) === "__subclasses__";
}

/** Why sharing would go unnoticed, if it would. */
export function whyHarmless({ changes }: ClassAttribute, owner: ClassDef, model: SemanticModel): string | null {
  if (hasOneInstance(owner, model)) return "the class is made afresh for one instance";
  return changes.every((change) => isAtBirth(change) && isAlikeForAll(change))
    ? "every instance writes the same entries as it is made"
    : null;
}

/** A class that a function or a loop makes afresh, and then only calls once, has nobody to share with. */
function hasOneInstance(owner: ClassDef, model: SemanticModel): boolean {
  const frame = model.frameAround(owner);
  const [loop] = loopsAround(owner);
  const isFresh = model.scopes.scopeAround(owner).kind === "function" || loop !== undefined;
  const [mention, ...others] = model.scopes.variableOf(owner.name)?.references ?? [];
  const call = mention && others.length === 0 ? callOf(mention.node) : null;
  return isFresh && call !== null && model.frameAround(call) === frame && loopsAround(call)[0] === loop;
}

/** What hints that the sharing is meant, without showing it. */
export function doubtAbout(attribute: ClassAttribute, owner: ClassDef, model: SemanticModel): string | null {
  const names = [owner.name.id, ...decoratorNames(owner), ...owner.arguments.map(({ value }) => titleOf(value))];
  if (isNamedAsClassWide(attribute.name)) return "it is named like something shared";
  if (classVariable("__new__", owner, model) || names.some(isNamedAsRemembering))
    return "the class looks like one that shares in order to remember";
  const bases = ancestryOf(owner, model).classes.slice(1);
  if (bases.some((base) => base.model.scopes.scopeInside(base.node).variables.has(attribute.name)))
    return "a base class has each subclass declare it this way";
  if (mayBeField(attribute, owner, model)) return "a base class that is not at hand may copy it for each instance";
  if (attribute.changes.length === 1 && enrols(attribute.changes[0]))
    return "one item from each instance makes a roll of them all";
  const isFilled = containerMadeBy(attribute.value, model) === "dict" && !isEmptyContainer(attribute.value, model);
  const isByCallee = ({ holder, model: home }: Change): boolean => isParameter(holder, home);
  if (isFilled && attribute.changes.every(isByCallee)) return "it is a record that a callee merely completes";
  if (attribute.changes.every((change) => onlyRefreshes(change, !isEmptyContainer(attribute.value, model))))
    return "its entries are worked out afresh, often alike for all";
  const isTable = attribute.changes.every((change) => isKeyedByIdentity(change) || (isFilled && onlyTidies(change)));
  return isTable ? "it is a table that says nothing about one instance" : null;
}

/** A dict that only gets entries under computed keys may be a cache, though no one method uses it as one. */
export function doubtAboutTable(
  { changes, uses }: ClassAttribute,
  owner: ClassDef,
  hasSharedNeighbour: boolean,
  model: SemanticModel,
): string | null {
  if (changes.every(takesFirstMade)) return "whoever asks gets the first one made for that key, as from a pool";
  // `self.options["debug"] = True` is alike for all that do it, but only some instances do.
  const isLoading = (change: Change): boolean =>
    isComputedEntry(change) || isInInitializer(change.holder, change.model);
  if (changes.every((change) => isLoading(change) && isAlikeForAll(change)))
    return "every instance would write the same entries";
  if (!changes.every(isComputedEntry)) return null;
  if (hasSharedNeighbour) return "it is a table beside an attribute that is shared on purpose";
  if (classVariable("__init__", owner, model) && !changes.some(isAtBirth) && !declaresFields(owner, model))
    return "it is a table that was kept out of `__init__`, as a registry for all instances is";
  const isTally = ({ node: { node }, holder }: Change): boolean =>
    uses.some((use) => use.node !== holder && contains(node.parent ?? node, use.node));
  return changes.every((change) => fillsWhatIsMissing(change, uses) && !isTally(change))
    ? "it is filled as a cache is"
    : null;
}

/** The class body gives first values to attributes that methods then set on `self`, so that is where its author puts them. */
function declaresFields(owner: ClassDef, model: SemanticModel): boolean {
  const names = [...model.scopes.scopeInside(owner).variables.keys()];
  return names.some((name) => attributesOf(name, [owner], model).some(isReplaced));
}

/** Changed on `self` itself, never as a pool or a record of work done is, under bases that are known not to read it. */
export function isPlainlyPerInstance(
  { changes, uses, value, statement }: ClassAttribute,
  owner: ClassDef,
  model: SemanticModel,
): boolean {
  const mayRemember = (change: Change): boolean => {
    const { node } = change.node;
    const isDefaulting =
      node.kind === "Call" && lastName(node.callee) === "setdefault" && node.parent?.kind !== "Attribute";
    // `self.table[key] = value` in a method of its own is also how a registry or a cache for all instances is filled.
    const isRegistering = isComputedEntry(change) && !isAtBirth(change);
    return (
      isDefaulting || isRegistering || (containerMadeBy(value, model) !== "list" && fillsWhatIsMissing(change, uses))
    );
  };
  // A set that is only added to and asked remembers what has been seen, perhaps by any instance.
  const isRecord =
    containerMadeBy(value, model) === "set" &&
    uses.some(isProbe) &&
    uses.every((use) => isProbe(use) || mutationOf(use.node, use.model)?.how === "adds");
  const above = model.text.slice(startWithComments(statement, owner.start, model), statement.start);
  return (
    !speaksOfSharing(above + (trailerOf(statement, model) ?? "")) &&
    !isRecord &&
    changes.every((change) => change.holder.kind === "Attribute" && !mayRemember(change)) &&
    ancestryOf(owner, model).unknown.every(({ node }) => PLAIN_BASES.has(titleOf(node)))
  );
}

/** Under a base named like a model, or one that gets the annotated fields: by keyword, or for want of an `__init__`. */
function mayBeField({ statement }: ClassAttribute, owner: ClassDef, model: SemanticModel): boolean {
  const { unknown } = ancestryOf(owner, model);
  if (unknown.some(({ node }) => isNamedAsModel(titleOf(node)))) return true;
  const fields = owner.body.flatMap((one) => (one.kind === "AnnAssign" ? lastName(one.target) : []));
  const handsFieldsOn = (node: Node): boolean =>
    node.kind === "Call" &&
    lastName(node.callee) === "__init__" &&
    node.arguments.some(({ keyword }) => keyword !== null && fields.includes(keyword));
  const needsBaseToFill =
    owner.body.some((one) => one.kind === "AnnAssign" && !one.value) && !classVariable("__init__", owner, model);
  return (
    unknown.length > 0 && statement.kind === "AnnAssign" && (needsBaseToFill || descendants(owner).some(handsFieldsOn))
  );
}

/** An author who makes other containers in `__init__` may have put this one on the class by choice. */
export function makesOwnContainers(owner: ClassDef, model: SemanticModel): boolean {
  const initializer = classVariable("__init__", owner, model)?.bindings[0]?.node.parent;
  return (initializer?.kind === "FunctionDef" ? initializer.body : []).some(
    (one) =>
      (one.kind === "Assign" || one.kind === "AnnAssign") &&
      (one.kind === "Assign" ? one.targets[0] : one.target)?.kind === "Attribute" &&
      one.value !== null &&
      isEmptyContainer(one.value, model),
  );
}
