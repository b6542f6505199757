/** Which changes to a shared list, dict or set its next user would notice. */
import { isConstantName } from "../../knowledge/naming/loop-variables.js";
import type { Argument, Expression, FunctionDef, Node } from "../../python/ast.js";
import { dottedName, statementOf } from "../../python/tree.js";
import type { Located } from "../../semantic/calls/resolve.js";
import { isParameter } from "../../semantic/flow/bindings.js";
import { constraintOfValue } from "../../semantic/flow/assignments.js";
import { claimsOf } from "../../semantic/flow/claims.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { elementsOf } from "../../semantic/flow/constants.js";
import { type Constraint, meet } from "../../semantic/flow/constraint.js";
import { effectsIn } from "../../semantic/flow/facts.js";
import { collectionOf } from "../../semantic/flow/loops.js";
import { findPath } from "../../semantic/flow/paths.js";
import { type Point, PointSet } from "../../semantic/flow/point.js";
import { memoized, remember } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { assignedValue, callOf, isNone, lastName, loopsAround, methodCallOn, writerOf } from "../../semantic/syntax.js";
import { isEmptyContainer, isLiteral, returnedValuesOf } from "../../semantic/values/expressions.js";
import { type Mutation, mutationOf } from "../../semantic/values/mutation.js";

type Holder = Located<Expression>;

/** A mutation, and the expression through which it is made. */
export interface Change extends Located<Mutation> {
  holder: Expression;
}

/** Looked up by key, filled under that key, and answered from: a cache, whatever it is called. */
export function isUsedAsCache(uses: readonly Holder[]): boolean {
  const growsEntry = ({ model, node }: Holder): boolean => {
    const method = methodCallOn(node);
    return method?.name === "setdefault"
      ? mutationOf(method.call, model) !== null
      : (mutationOf(node, model)?.isNested ?? false);
  };
  if (uses.some(growsEntry)) return false;
  const rolesByKey = new Map<object, Set<Role>>();
  for (const { model, node } of uses) {
    const access = accessByKey(node, model);
    const frame = model.frameAround(node);
    if (!access || isLiteral(access.key) || frame.kind !== "FunctionDef" || !givesAnswer(frame, model)) continue;
    const key = effectsIn(model.flowAround(node), model).subjects.of(access.key);
    for (const role of access.roles) remember(rolesByKey, key, () => new Set<Role>()).add(role);
  }
  return [...rolesByKey.values()].some((roles) => roles.size === 3);
}

/** `key in table` or `table.get(key)`. */
export function isProbe({ model, node }: Holder): boolean {
  return accessByKey(node, model)?.roles.includes("probes") ?? false;
}

type Role = "probes" | "fetches" | "fills";

const givesAnswer = memoized(
  (definition: FunctionDef, model: SemanticModel) => returnedValuesOf(definition, model).length > 0,
);

function accessByKey(use: Expression, model: SemanticModel): { key: Expression; roles: Role[] } | null {
  const { parent } = use;
  const method = methodCallOn(use);
  if (method?.name === "keys" && method.call.parent?.kind === "Operation") return accessByKey(method.call, model);
  if (parent?.kind === "Operation" && parent.operators.at(-1)?.endsWith("in"))
    return { key: parent.operands[0] ?? use, roles: ["probes"] };
  if (parent?.kind === "Attribute" && parent.attribute === "get") {
    const [key, fallback] = callOf(parent)?.arguments ?? [];
    return key && (!fallback || isNone(fallback.value)) ? { key: key.value, roles: ["probes", "fetches"] } : null;
  }
  if (parent?.kind !== "Subscript" || parent.object !== use) return null;
  const key = parent.index;
  if (mutationOf(use, model)) return parent.parent?.kind === "Assign" ? { key, roles: ["fills"] } : null;
  const statement = statementOf(use);
  // `counts[k] = counts[k] + 1` keeps a tally.
  if (statement?.kind === "Assign" && statement.targets.some(({ kind }) => kind === "Subscript")) return null;
  return { key, roles: statement?.parent?.kind === "Try" ? ["probes", "fetches"] : ["fetches"] };
}

/** The changes, made through `uses`, that the next user of a container that started as `initial` would notice. */
export function lastingChanges(initial: Holder, uses: readonly Holder[]): Change[] {
  const isEmpty = isEmptyContainer(initial.node, initial.model);
  const maker = initial.node.kind === "Call" ? initial.model.qualifiedName(initial.node.callee) : null;
  const makesEntries = maker === "collections.defaultdict" || maker === "collections.Counter";
  const start = constraintOfValue(initial.model, initial.node);
  return uses.flatMap(({ model, node: holder }) => {
    const node = mutationOf(holder, model);
    if (!node || node.how === "reorders") return [];
    const isUpdate = node.node.kind === "Subscript" && writerOf(node.node)?.kind === "AugAssign";
    const needsEntry =
      node.how === "removes" || ((node.isNested || isUpdate) && !makesEntries) || isInLoopOverItself(holder);
    if ((isEmpty && needsEntry) || takesAbsentKey(node, initial.node) || isRuledOut(holder, model, start)) return [];
    if (convertsEntry(node, model)) return [];
    // `options["key"] = 1` fails on a list, so it is there for the dicts that callers give.
    if (initial.node.kind === "List" && !node.isNested && hasTextKey(node.node)) return [];
    const frame = model.frameAround(holder);
    const runsEveryTime = holder.kind !== "Attribute" || (frame.kind === "FunctionDef" && frame.name.id === "__init__");
    const change = { model, node, holder };
    return runsEveryTime && setsFixedEntry(change, uses) ? [] : change;
  });
}

/** The second `table` in `for key in table.keys(): table[key] = ...`. */
export function isInLoopOverItself(holder: Expression): boolean {
  const name = dottedName(holder);
  return loopsAround(holder).some(
    (loop) => name !== null && loop.kind !== "While" && dottedName(collectionOf(loop.iterable)) === name,
  );
}

/** `limits[0] = int(limits[0])` is there for what callers give, and a second time changes nothing. */
function convertsEntry({ node }: Mutation, model: SemanticModel): boolean {
  const value = node.kind === "Subscript" ? assignedValue(node) : null;
  const isConversion = value?.kind === "Call" && /^(int|float|str|bool)$/.test(model.qualifiedName(value.callee) ?? "");
  const given = isConversion ? value.arguments[0]?.value : undefined;
  if (!given) return false;
  const { subjects } = effectsIn(model.flowAround(node), model);
  return subjects.of(given) === subjects.of(node);
}

function hasTextKey(item: Node): boolean {
  return item.kind === "Subscript" && item.index.kind === "Constant" && item.index.type === "string";
}

/** `options.pop("mode", None)` or `modes.remove("fast")`, where the container starts without it. */
function takesAbsentKey({ node, how, isNested }: Mutation, initial: Expression): boolean {
  const taken = how === "removes" && !isNested && node.kind === "Call" ? node.arguments[0]?.value : undefined;
  const keys =
    initial.kind === "Call"
      ? initial.arguments.map(({ keyword }) => keyword)
      : (elementsOf(initial)?.map((key) => (key.kind === "Constant" ? key.value : null)) ?? [null]);
  const isPosition = initial.kind === "List" && node.kind === "Call" && lastName(node.callee) === "pop";
  return taken?.kind === "Constant" && !isPosition && keys.every((key) => key !== null && key !== taken.value);
}

/** Under a test that the container fails as it starts. For a variable that starts empty, `aliasesOf` knows more. */
export function isRuledOut(use: Expression, model: SemanticModel, start: Constraint): boolean {
  const conditions = conditionsOf(use);
  if (conditions.length === 0) return false;
  const { subjects } = effectsIn(model.flowAround(use), model);
  return conditions
    .flatMap(({ test, holds }) => (test.kind === "Case" ? [] : claimsOf(subjects, test, holds)))
    .some(({ subject, constraint }) => subject === subjects.of(use) && !meet(constraint, start));
}

/** `options["mode"] = "r"` leaves what the next call would put there, if no call can look before it has done so. */
function setsFixedEntry(change: Change, uses: readonly Holder[]): boolean {
  const {
    model,
    holder,
    node: { node },
  } = change;
  const parts =
    node.kind === "Subscript" && node.parent?.kind === "Assign"
      ? [node.index, node.parent.value]
      : node.kind === "Call" && lastName(node.callee) === "setdefault"
        ? node.arguments.map(({ value }) => value)
        : null;
  const isConstant = (part: Expression): boolean => {
    const root = part.kind === "Subscript" && isLiteral(part.index) ? part.object : part;
    return isLiteral(part) || (root.kind === "Name" && isConstantName(root.id));
  };
  if (!parts?.every(isConstant)) return false;
  const isMissing = ({ test }: { test: Node }): boolean =>
    test.kind === "Operation" &&
    test.operands
      .map(collectionOf)
      .some((one) => dottedName(one) === dottedName(holder) && isProbe({ model, node: one }));
  if (conditionsOf(node).every(isMissing)) return true;
  const flow = model.flowAround(holder);
  const others = uses.flatMap((use) => (use.node === holder ? [] : flow.pointsOf(use.node)));
  const isAllInSight = isParameter(holder, model) && others.length > 0 && others.length === uses.length - 1;
  return (
    isAllInSight && findPath(model, [flow.entry], others, { avoiding: new PointSet(momentsOf(change)) }) === "none"
  );
}

/** Where, in its function's graph, the change is made. */
export function momentsOf({ model, holder }: Change): Point[] {
  return model.flowAround(holder).pointsOf(holder);
}

/** `options["key"] = value`, done every time: each call overwrites what the last one left. */
export function isOverwrittenEachTime({ node }: Mutation): boolean {
  const isItem = node.kind === "Subscript" && isLiteral(node.index) && node.parent?.kind === "Assign";
  const isUnconditional = conditionsOf(node).length === 0 && loopsAround(node).length === 0;
  return (isItem || updatesFixedKeys(node) || node.kind === "Assign") && isUnconditional;
}

/** `record.update(name=value)` or `record.update({"name": value})`. */
export function updatesFixedKeys(node: Node): boolean {
  const hasFixedKeys = ({ keyword, value }: Argument): boolean =>
    keyword !== null || (value.kind === "Dict" && value.entries.every(({ key }) => key && isLiteral(key)));
  return node.kind === "Call" && lastName(node.callee) === "update" && node.arguments.every(hasFixedKeys);
}

/** The code to quote for a change: the call, or the whole statement that assigns or deletes an item. */
export function siteOf({ node }: Mutation): Node {
  return node.kind === "Subscript" ? (node.parent ?? node) : node;
}
