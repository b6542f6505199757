import { isNamedAsShared } from "../../knowledge/naming/sharing.js";
import type { Attribute, Expression, Name } from "../../python/ast.js";
import { type Use, usesOf } from "../../semantic/calls/describe-call.js";
import type { Located } from "../../semantic/calls/resolve.js";
import { findPath } from "../../semantic/flow/paths.js";
import { PointSet } from "../../semantic/flow/point.js";
import type { SemanticModel } from "../../semantic/model.js";
import { callOf, lastName, writerOf } from "../../semantic/syntax.js";
import { isEmptyContainer } from "../../semantic/values/expressions.js";
import { containerMadeBy, mutationOf } from "../../semantic/values/mutation.js";
import { attributeKeeping, mentionsOf, usesThrough } from "../containers/holders.js";
import { classMadeBy, instanceChangeOf } from "../containers/instances.js";
import { type Change, isOverwrittenEachTime, isUsedAsCache, lastingChanges, momentsOf } from "../containers/sharing.js";
import { isAlikeForAllCalls } from "./alike.js";

/** What becomes of the object that a parameter has as its default. */
export interface Sharing {
  /** A change that a later call would notice. */
  change: Change | null;
  /** The attribute that keeps it. */
  store: Located<Attribute> | null;
  /** Why the sharing may never matter. */
  doubt: string | null;
}

/** Null if the default cannot be changed, is only read, or is a cache. */
export function sharingOf(name: Name, initial: Expression, model: SemanticModel): Sharing | null {
  const isContainer = containerMadeBy(initial, model) !== null;
  if (!isContainer && initial.kind !== "Call") return null;
  const everyUse = usesOf(model, name);
  const isTouched = ({ model, node }: Use): boolean =>
    isContainer ? mutationOf(node, model) !== null : node.parent?.kind === "Attribute";
  if (!everyUse.some(isTouched) && !attributeKeeping(everyUse)) return null;
  if (!isContainer && !classMadeBy(initial, model)) return null;
  if (isUsedAsCache(everyUse)) return model.note(name, "the default is used as a cache");

  const isEmpty = isEmptyContainer(initial, model);
  const uses = isEmpty ? usesOf(model, name, { isEmpty }) : everyUse;
  const store = attributeKeeping(uses);
  const direct = changesTo({ model, node: initial }, uses);
  const indirect = store ? changesThrough(mentionsOf(store), store.model, { model, node: initial }) : [];
  const escapes =
    store !== null ||
    uses.some(({ node: { parent }, via }) => !via && (parent?.kind === "Return" || parent?.kind === "Yield"));
  const telling = direct.find((change) => escapes || !isOverwrittenEachTime(change.node)) ?? indirect[0];
  const change = telling ?? direct[0] ?? null;
  if (!change && !(store && isContainer)) return model.note(name, "no path changes the default in a way that lasts");

  const doubted = (doubt: string): Sharing => ({ change, store, doubt });
  if (!change) return doubted("nothing in sight changes it");
  if (!telling) return doubted("each call overwrites what the last one left");
  if (!isContainer && !escapes && !uses.some(readsMember)) return doubted("the calls only write to it");
  if ([...direct, ...indirect].every(isAlikeForAllCalls))
    return doubted("what it writes does not depend on the other arguments");
  if (isEmpty && !store && direct.every((one) => isUndone(one, uses)))
    return doubted("the call takes out again what it puts in");
  if (store && direct.length === 0 && isNamedAsShared(store.node.attribute))
    return doubted("the attribute is named like something shared");
  return { change, store, doubt: null };
}

/** The lasting changes to `initial` that are made through the attributes that keep it. */
export function changesThrough(
  mentions: readonly Attribute[],
  model: SemanticModel,
  initial: Located<Expression>,
): Change[] {
  if (isUsedAsCache(usesThrough(mentions, model))) return [];
  return changesTo(initial, usesThrough(mentions, model, { isEmpty: isEmptyContainer(initial.node, initial.model) }));
}

function changesTo(initial: Located<Expression>, uses: readonly Use[]): Change[] {
  if (containerMadeBy(initial.node, initial.model)) return lastingChanges(initial, uses);
  const type = classMadeBy(initial.node, initial.model);
  const changes = uses.flatMap(({ model, node: holder }) => {
    const node = type && instanceChangeOf(holder, model, type);
    return node ? { model, node, holder } : [];
  });
  // A method that only sets or empties attributes, as `timer.reset()` does, readies the instance for its next user.
  return changes.some(({ node }) => node.node.kind === "Call" && node.how !== "adds") ? [] : changes;
}

/** `logger.errors`, but not `logger.add(error)`. */
function readsMember({ node: { parent } }: Use): boolean {
  return parent?.kind === "Attribute" && !writerOf(parent) && callOf(parent)?.parent?.kind !== "ExpressionStatement";
}

/** Emptied beforehand, or taken out again on every way out: the `stack.pop()` that balances an `append`. */
function isUndone(change: Change, uses: readonly Use[]): boolean {
  const removals = uses.flatMap(({ model, node: holder }) => {
    const node = mutationOf(holder, model);
    const call = node?.node.kind === "Call" ? node.node : null;
    // `value = options.pop("key")` takes what the caller gave.
    const takesOption = call?.arguments.some(({ value }) => value.kind === "Constant" && value.type === "string");
    return node?.how === "removes" && !takesOption
      ? { model, node, holder, clears: call && lastName(call.callee) === "clear" }
      : [];
  });
  const { model, holder } = change;
  if (removals.some(({ clears, holder: other }) => clears || model.frameAround(holder) !== model.frameAround(other)))
    return true;
  const avoiding = new PointSet(removals.flatMap(momentsOf));
  const exit = model.flowAround(holder).exit;
  return (
    removals.length > 0 &&
    findPath(model, momentsOf(change), [exit], { avoiding, allow: ({ kind }) => kind !== "error" }) === "none"
  );
}
