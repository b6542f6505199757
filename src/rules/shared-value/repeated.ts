/**
 * One object in every slot of a list or dict.
 *
 *     rows = [[0] * width] * height     `rows` has the list,
 *     for row in rows:                  `row` has its one item,
 *         row.append(1)                 and this changes that item in place.
 */
import type { Expression, Node } from "../../python/ast.js";
import { dottedName } from "../../python/tree.js";
import { type Use, usesOf } from "../../semantic/calls/describe-call.js";
import type { Located } from "../../semantic/calls/resolve.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { literalOf } from "../../semantic/flow/constraint.js";
import type { SemanticModel } from "../../semantic/model.js";
import { callGiven, loopsAround, methodCallOn, namesIn, repeats, writerOf } from "../../semantic/syntax.js";
import { targetsGiven } from "../../semantic/values/aliases.js";
import { isLiteral } from "../../semantic/values/expressions.js";
import { containerMadeBy, type Mutation, mutationOf } from "../../semantic/values/mutation.js";
import { dependsOnLoop } from "../../semantic/values/variation.js";
import { attributeKeeping, isReplaced, mentionsOf, usesThrough } from "../containers/holders.js";
import { classMadeBy, instanceChangeOf, makesArray } from "../containers/instances.js";

/** `[item] * source` or `dict.fromkeys(source, item)`. */
export interface Repetition {
  node: Expression;
  form: "list" | "dict";
  item: Expression;
  /** The factors of the count, or the keys. */
  sources: Expression[];
}

/** Null unless `node` repeats something that could be changed in place. */
export function repetitionAt(node: Node, model: SemanticModel): Repetition | null {
  const found = (form: Repetition["form"], item: Expression | undefined, sources: Expression[]): Repetition | null =>
    item && (item.kind === "Call" || item.kind === "Name" || containerMadeBy(item, model))
      ? { node: node as Expression, form, item, sources }
      : null;
  if (node.kind === "Call") {
    const [keys, item] = node.arguments;
    const isFromKeys =
      item && /^(dict|collections\.OrderedDict)\.fromkeys$/.test(model.qualifiedName(node.callee) ?? "");
    return isFromKeys && keys?.stars === 0 ? found("dict", item.value, [keys.value]) : null;
  }
  if (node.kind !== "Operation" || node.operators.some((operator) => operator !== "*")) return null;
  const list = node.operands.find((operand) => operand.kind === "List");
  const factors = node.operands.filter((operand) => operand !== list);
  const isOne = factors.every((factor) => literalOf(factor)?.constant === "1");
  return list?.kind === "List" && list.elements.length === 1 && !isOne
    ? found("list", list.elements[0], factors)
    : null;
}

/** The place where the repeated item is changed; `isDoubtful` if other code may have replaced it by then. */
export function changeToItem(
  { node, item, sources }: Repetition,
  model: SemanticModel,
): (Located<Mutation> & { isDoubtful: boolean }) | null {
  let [whole, depth] = [node, 0];
  for (let outer = wrapperOf(whole); outer; outer = wrapperOf(whole)) [whole, depth] = [outer, depth + 1];
  let uses = usesOf(model, whole);
  const store = attributeKeeping(uses);
  if (store) uses = [...uses, ...usesThrough(mentionsOf(store), store.model)];
  const replacements: Located<Expression>[] = [];
  for (let level = 0; level <= depth; level++) {
    for (const { model, node } of uses)
      if (node.parent?.kind === "Subscript" && node.parent.object === node && isReplaced(node.parent))
        replacements.push({ model, node: node.parent });
    uses = uses.flatMap(itemsOf);
  }

  for (const use of uses) {
    const change = changeOf(use, item, model);
    if (!change) continue;
    if (replacements.some((slot) => comesBefore(slot, use)))
      return model.note(node, "a slot is replaced before it is changed");
    const isDoubtful = replacements.some(
      (slot) => slot.model.frameAround(slot.node) !== use.model.frameAround(use.node),
    );
    if (isLastSlot(use, sources)) return model.note(node, "the other items only pad the list up to this one");
    return { model: use.model, node: change, isDoubtful: isDoubtful || mayBeDiscarded(whole, use, model) };
  }
  return null;
}

/** `slots[index]` outside any loop, where there are `index + 1` of them. */
function isLastSlot({ node }: Use, [count]: readonly Expression[]): boolean {
  if (node.kind !== "Subscript" || count?.kind !== "Operation" || loopsAround(node).length > 0) return false;
  const index = dottedName(node.index);
  return index !== null && count.operators.join() === "+" && count.operands.some((one) => dottedName(one) === index);
}

/** The variable may be given another value on the way to the change, as a placeholder is. */
function mayBeDiscarded(whole: Expression, use: Use, model: SemanticModel): boolean {
  const flow = model.flowAround(whole);
  return targetsGiven(whole).some((target) => {
    const others = (target.kind === "Name" ? model.scopes.variableOf(target)?.bindings : null) ?? [];
    return others.some(
      ({ node, kind }) =>
        node !== target &&
        kind === "assignment" &&
        comesBefore({ model, node }, use) &&
        flow.hasPath(flow.pointsOf(target, "bind"), flow.pointsOf(node, "bind")),
    );
  });
}

/** The comprehension of which `value` is an item. */
function wrapperOf(value: Expression): Expression | null {
  const { parent } = value;
  if (parent?.kind !== "Comprehension") return null;
  return parent.element === value && parent.form !== "generator" ? parent : null;
}

function itemsOf({ model, node }: Use): Use[] {
  const { parent } = node;
  const method = methodCallOn(node);
  const isItem = parent?.kind === "Subscript" && parent.object === node && parent.index.kind !== "Slice";
  const item = isItem && !isReplaced(parent) ? parent : method?.name === "get" ? method.call : targetFor(node, model);
  return item ? usesOf(model, item) : [];
}

/** The name that a loop binds to each item of `items`, also through `enumerate`, `zip`, `values` and `items`. */
function targetFor(items: Expression, model: SemanticModel): Expression | null {
  const { parent } = items;
  if (parent?.kind === "For" || parent?.kind === "ForClause") return parent.iterable === items ? parent.target : null;
  const method = methodCallOn(items);
  const call = method?.call ?? callGiven(items);
  const name = method ? `.${method.name}` : call && model.qualifiedName(call.callee);
  const target = call && targetFor(call, model);
  if (name === ".values" || target?.kind !== "Tuple") return name === ".values" ? target : null;
  if (name === ".items" || name === "enumerate") return target.elements[1] ?? null;
  return name === "zip"
    ? (target.elements[call?.arguments.findIndex(({ value }) => value === items) ?? -1] ?? null)
    : null;
}

function changeOf({ model, node }: Use, item: Expression, home: SemanticModel): Mutation | null {
  const change = mutationOf(node, model) ?? instanceChangeOf(node, model, classMadeBy(item, home));
  if (!change || change.how === "reorders") return null;
  // `totals[i] += 1` replaces a number, and changes only what is known to be a container.
  if (writerOf(node) && !containerMadeBy(item, home) && !makesArray(item, home)) return null;
  // What is written alike to every item might as well be shared.
  const statement = change.node.kind === "Subscript" ? change.node.parent : change.node;
  const [loop] = loopsAround(node);
  if (statement?.kind !== "Assign" || loop?.kind !== "For" || node.kind !== "Name") return change;
  const parts = [...namesIn(statement), ...conditionsOf(statement).map(({ test }) => test)].filter(
    (one) => one !== node,
  );
  const isFixed = isLiteral(statement.value) || statement.value.kind === "Name";
  return isFixed && !parts.some((part) => repeats(loop, part) && dependsOnLoop(model, part, loop)) ? null : change;
}

function comesBefore(slot: Located<Expression>, { model, node }: Use): boolean {
  const flow = model.flowAround(node);
  return slot.model === model && flow.hasPath(flow.pointsOf(slot.node, "bind"), flow.pointsOf(node));
}
