import { within } from "../../knowledge/words.js";
import type { ClassDef, Expression, FunctionDef, Node } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import { type Located, resolveCallee, resolveClassOf, resolveMethod } from "../../semantic/calls/resolve.js";
import { isTested } from "../../semantic/flow/conditions.js";
import type { SemanticModel } from "../../semantic/model.js";
import { classVariable, foreignBasesOf, methodOf } from "../../semantic/scopes/classes.js";
import { callOf, ownNodesOf, writerOf } from "../../semantic/syntax.js";
import { isPureFunction } from "../../semantic/values/expressions.js";
import { containerMadeBy, type Mutation, mutationOf } from "../../semantic/values/mutation.js";
import { isInLoopOverItself, isUsedAsCache } from "./sharing.js";

/** The class of the repository of which `value` makes a new instance. */
export function classMadeBy(value: Expression, model: SemanticModel): Located<ClassDef> | null {
  const made = value.kind === "Call" ? resolveClassOf(model, value.callee) : null;
  if (made?.kind !== "class") return null;
  // Either may hand out the same instance each time.
  const hasMetaclass = made.node.arguments.some(({ keyword }) => keyword === "metaclass");
  return hasMetaclass || classVariable("__new__", made.node, made.model) ? null : made;
}

/** What the code around `use` does to the attributes of an instance, itself or by calling a method of `type`. */
export function instanceChangeOf(
  use: Expression,
  model: SemanticModel,
  type: Located<ClassDef> | null,
): Mutation | null {
  const member = use.parent?.kind === "Attribute" ? use.parent : null;
  const call = member && callOf(member);
  if (!call) return attributeChangeOf(use, model);
  const method = type && resolveMethod(type, member.attribute);
  const change = method?.node.kind === "FunctionDef" ? changeToSelfIn(method.node, method.model) : null;
  return change && { ...change, node: call };
}

function attributeChangeOf({ parent: member }: Expression, model: SemanticModel): Mutation | null {
  if (member?.kind !== "Attribute") return null;
  const writer = writerOf(member);
  if (writer) return { node: writer, how: writer.kind === "AugAssign" ? "adds" : "overwrites", isNested: false };
  return isInLoopOverItself(member) ? null : mutationOf(member, model);
}

/** A method that fills a cache, or sets an attribute that it has first tested, leaves the instance as good as it was. */
function changeToSelfIn(definition: FunctionDef, model: SemanticModel): Mutation | null {
  const reads = methodOf(model.scopes.scopeInside(definition), model)?.receiver.references ?? [];
  const members = reads.flatMap(({ node }) => (node.parent?.kind === "Attribute" ? node.parent : []));
  const changes = members.flatMap((member) => {
    const change = attributeChangeOf(member.object, model);
    const same = change ? members.filter(({ attribute }) => attribute === member.attribute) : [];
    return change && !isUsedAsCache(same.map((node) => ({ model, node }))) && !same.some(isTested) ? change : [];
  });
  return changes.find(({ how }) => how === "adds") ?? changes[0] ?? null;
}

/** Whether evaluating `value` more often than before would only make more objects: it opens, loads and counts nothing. */
export function isCheapToRepeat(value: Expression, model: SemanticModel): boolean {
  const isPlain = (node: Node, home: SemanticModel): boolean =>
    node.kind === "Call"
      ? containerMadeBy(node, home) !== null || isPureFunction(node.callee, home) || makesArray(node, home)
      : !["Walrus", "Await", "Yield", "AugAssign"].includes(node.kind);
  return descendants(value).every((node) => {
    if (node.kind !== "Call" || isPlain(node, model)) return isPlain(node, model);
    const type = classMadeBy(node, model);
    const initializer = type && resolveCallee(model, node.callee);
    if (initializer?.node.kind !== "FunctionDef")
      return type !== null && foreignBasesOf(type.node, type.model).length === 0;
    return ownNodesOf(initializer.node, initializer.model).every((own) => isPlain(own, initializer.model));
  });
}

const ARRAYS = new Set(within("numpy torch", "zeros ones empty full array tensor"));

export function makesArray(value: Expression, model: SemanticModel): boolean {
  return value.kind === "Call" && ARRAYS.has(model.qualifiedName(value.callee) ?? "");
}
