/**
 * One record that a loop fills again and again, and stores each time.
 *
 *     row = {}                      made before the loop,
 *     for name in names:
 *         row["name"] = name        overwritten under a fixed key,
 *         rows.append(row)          and stored in a list that outlasts the pass.
 */
import type { Expression, Name, Node } from "../../python/ast.js";
import { dottedName } from "../../python/tree.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { findPath } from "../../semantic/flow/paths.js";
import { PointSet } from "../../semantic/flow/point.js";
import { pointsOfVariable } from "../../semantic/flow/reaching.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesNamed } from "../../semantic/scopes/classes.js";
import type { Variable } from "../../semantic/scopes/scope.js";
import {
  assignedValue,
  callGiven,
  type Loop,
  loopsAround,
  methodCallOn,
  namesIn,
  repeats,
  writerOf,
} from "../../semantic/syntax.js";
import { isLiteral, valueGivenBy } from "../../semantic/values/expressions.js";
import { containerMadeBy, mutationOf } from "../../semantic/values/mutation.js";
import { isReplaced } from "../containers/holders.js";
import { updatesFixedKeys } from "../containers/sharing.js";

export interface RefilledRecord {
  /** The record's name, where it is stored. */
  stored: Name;
  container: Expression;
  /** The statement that overwrites a part of it. */
  overwrite: Node;
  loop: Loop;
  /** A test may let just one pass through, or the passes build one record up key by key. */
  isDoubtful: boolean;
}

export function* refilledRecords(variable: Variable, model: SemanticModel): Generator<RefilledRecord> {
  const reads = variable.ownReferences.filter(({ scope }) => scope === variable.scope).map(({ node }) => node);
  const overwrites = reads.flatMap((read) => overwriteOf(read) ?? []);
  if (overwrites.length === 0) return;
  for (const stored of reads) {
    const store = storeOf(stored);
    const [loop] = store ? loopsAround(stored) : [];
    if (!store || !loop || variable.bindings.some(({ node }) => repeats(loop, node))) continue;
    const { container, key } = store;
    if (key && !changesEachPass(key, loop, model)) continue;
    const overwrite = overwrites.find(
      (target) =>
        repeats(loop, target) &&
        changesEachPass(assignedValue(target) ?? target, loop, model) &&
        comesBetween(target, stored, loop, variable, model),
    );
    if (!overwrite || !keepsItems(container, loop, model)) continue;
    const isFresh = variable.bindings.every((binding) => valueGivenBy(binding) !== null);
    // Where the test asks the record itself, the passes build it up, and it is stored once it is complete.
    const asksRecord = (test: Node): boolean => namesIn(test).some((name) => reads.includes(name));
    const gainsKey = (read: Name): boolean =>
      repeats(loop, read) && read.parent?.kind === "Subscript" && isReplaced(read.parent) && !overwriteOf(read);
    const isDoubtful =
      reads.some(gainsKey) ||
      conditionsOf(stored).some(({ test }) => repeats(loop, test) && (!isFresh || asksRecord(test)));
    yield { stored, container, overwrite: writerOf(overwrite) ?? overwrite, loop, isDoubtful };
  }
}

/** `record["key"]` or `record.field` as the target of an assignment, or `record.update(key=...)`. */
function overwriteOf(record: Name): Expression | null {
  const { parent } = record;
  const method = methodCallOn(record);
  if (method && updatesFixedKeys(method.call)) return method.call;
  const isFixed = parent?.kind === "Attribute" || (parent?.kind === "Subscript" && isLiteral(parent.index));
  return isFixed && writerOf(parent)?.kind === "Assign" ? parent : null;
}

/** `container.append(value)` or `container[key] = value`. */
function storeOf(value: Name): { container: Expression; key: Expression | null } | null {
  const callee = callGiven(value)?.callee;
  if (callee?.kind === "Attribute" && value.parent?.kind === "Argument" && value.parent.stars === 0)
    return ["append", "appendleft", "insert"].includes(callee.attribute)
      ? { container: callee.object, key: null }
      : null;
  const [target] = value.parent?.kind === "Assign" && value.parent.value === value ? value.parent.targets : [];
  return target?.kind === "Subscript" ? { container: target.object, key: target.index } : null;
}

function changesEachPass(value: Node | null, loop: Loop, model: SemanticModel): boolean {
  const isBoundInLoop = (name: Name): boolean =>
    model.scopes.variableOf(name)?.bindings.some(({ node }) => repeats(loop, node)) ?? false;
  return value !== null && namesIn(value).some(isBoundInLoop);
}

/** Whether the same record can be stored, overwritten, and stored again. */
function comesBetween(target: Expression, stored: Name, loop: Loop, variable: Variable, model: SemanticModel): boolean {
  const flow = model.flowAround(stored);
  const path = findPath(model, flow.pointsOf(stored), flow.pointsOf(stored), {
    through: new PointSet(flow.pointsOf(target, target.kind === "Call" ? "evaluate" : "bind")),
    avoiding: pointsOfVariable(variable, model).writes.with(flow.pointsOf(loop, "done")),
  });
  return typeof path !== "string";
}

/** A real list or dict, which the loop does not empty or replace. A worksheet's `append`, say, takes a copy. */
function keepsItems(container: Expression, loop: Loop, model: SemanticModel): boolean {
  if (container.kind === "Subscript") return keepsItems(container.object, loop, model);
  const variable = container.kind === "Name" ? model.scopes.variableOf(container) : null;
  const mentions: Expression[] =
    container.kind === "Attribute"
      ? attributesNamed(container.attribute, model).filter((one) => dottedName(one) === dottedName(container))
      : [...(variable?.bindings ?? []), ...(variable?.references ?? [])].map(({ node }) => node);
  const isMade = mentions.filter(isReplaced).some((target) => {
    const value = assignedValue(target);
    return value && value.kind !== "FunctionDef" && value.kind !== "ClassDef" && containerMadeBy(value, model);
  });
  const isEmptied = (one: Expression): boolean => isReplaced(one) || mutationOf(one, model)?.how === "removes";
  return isMade && !mentions.some((one) => repeats(loop, one) && isEmptied(one));
}
