import { nameSet } from "../../knowledge/words.js";
import type { For, Name, Node, While, With } from "../../python/ast.js";
import { ancestors, contains, descendants, dottedName, statementOf } from "../../python/tree.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { findPath } from "../../semantic/flow/paths.js";
import { findFirst, pointsOfVariable, readsReachedBy } from "../../semantic/flow/reaching.js";
import { remember } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Variable } from "../../semantic/scopes/scope.js";
import { isObscured, readsWithin } from "../../semantic/scopes/visibility.js";
import type { Confidence } from "../../semantic/settings.js";
import { hasBreak, lastName, loopsAround, repeats } from "../../semantic/syntax.js";
import { isLiteral, valueGivenBy } from "../../semantic/values/expressions.js";

/** Of one variable in one loop. Each costs a search, and more reports would say nothing new. */
export const MOST_OVERWRITES = 20;

interface Overwrite {
  binding: Binding;
  inner: For | With;
}

/** The inner statements that take an outer loop's variable, each with a read by that loop's body that gets their value. */
export function* harmfulOverwrites(
  variable: Variable,
  model: SemanticModel,
): Generator<Overwrite & { outer: For | While; read: Name; confidence: Confidence }> {
  for (const [outer, overwrites] of overwritesByLoop(variable)) {
    const inners = new Set<Node>(overwrites.map(({ inner }) => inner));
    const isInInner = (read: Name): boolean =>
      [...ancestors(read)].some((node) => inners.has(node) && isUnder(node, read));
    const ownReads = new Set(readsWithin(variable, outer).filter((read) => repeats(outer, read) && !isInInner(read)));
    if (ownReads.size === 0 || isObscured(variable.name, outer, model)) continue;

    for (const { binding, inner } of overwrites.slice(-MOST_OVERWRITES)) {
      if (isDeliberate(inner, outer, variable, model)) {
        model.note(binding.node, "the inner loop carries on from the outer one, or its last value is prepared for");
        continue;
      }
      const read = findFirst(
        readsReachedBy([binding], model),
        (one) => ownReads.has(one) && !wantsInner(one, inner) && getsValueOf(one, binding, model),
      );
      if (read) yield { binding, inner, outer, read, confidence: confidenceOf(binding, inner, outer, read) };
    }
  }
}

/** Certain where it makes no sense for the read to want the inner value, since renaming then takes nothing away. */
function confidenceOf({ variable }: Binding, inner: For | With, outer: For | While, read: Name): Confidence {
  if (inner.kind === "With") {
    const isFile = inner.items.some(({ manager }) => manager.kind === "Call" && lastName(manager.callee) === "open");
    return isFile ? "certain" : "likely";
  }
  if (hasBreak(inner)) return "possible";
  // The read comes first, and so gets the outer value the first time.
  if (read.start < inner.start || (outer.kind === "While" && read.parent?.kind === "AugAssign")) return "certain";
  // `for node in node.parts` names both in one line, so the author may know.
  if (readsWithin(variable, inner.iterable).length > 0) return "likely";
  const hasOwnUse = readsWithin(variable, outer).some((one) => one.start < inner.iterable.end);
  const isSkippable = inner.parent !== outer && !contains(inner.parent ?? outer, read);
  return (isSkippable || !hasOwnUse) && readsWithin(variable, inner).some((one) => isUnder(inner, one))
    ? "certain"
    : "likely";
}

/** For each loop that the variable drives, the statements in its body that take the name. */
function overwritesByLoop({ bindings, scope, ownReferences }: Variable): Map<For | While, Overwrite[]> {
  const own = bindings.filter((binding) => binding.scope === scope);
  const counted = new Set(own.filter(({ kind }) => kind === "augmented").map(({ node }) => statementOf(node)?.parent));
  const driven = new Set<Node | null>([
    ...own.filter(({ kind }) => kind === "for").map(({ node }) => statementOf(node)),
    ...ownReferences.map(({ node }) => statementOf(node)).filter((node) => node?.kind === "While" && counted.has(node)),
  ]);
  const found = new Map<For | While, Overwrite[]>();
  for (const binding of own) {
    const inner = binding.kind === "for" || binding.kind === "with" ? statementOf(binding.node) : null;
    if (inner?.kind !== "For" && inner?.kind !== "With") continue;
    const outer = loopsAround(inner).find((loop) => driven.has(loop));
    if (outer?.kind === "For" || outer?.kind === "While") remember(found, outer, () => []).push({ binding, inner });
  }
  return found;
}

/** Whether `node` comes after the statement has taken the name. */
export function isUnder(inner: Node, node: Node): boolean {
  return (
    contains(inner, node) && (inner.kind !== "For" || node.start >= inner.iterable.end || node.end <= inner.target.end)
  );
}

/** Both loops draw on one iterator, or the variable is reset just before, ready to be read afterwards. */
function isDeliberate(inner: For | With, outer: For | While, variable: Variable, model: SemanticModel): boolean {
  if (inner.kind === "With") return false;
  const isReset = variable.bindings.some((binding) => {
    const value = valueGivenBy(binding);
    return (
      value && isLiteral(value) && binding.node.parent?.parent === inner.parent && binding.node.start < inner.start
    );
  });
  if (isReset) return true;
  if (outer.kind === "While") return readsWithin(variable, inner.iterable).length > 0;
  const source = dottedName(inner.iterable);
  const isSource = (node: Node): boolean =>
    (node.kind === "Name" || node.kind === "Attribute") && dottedName(node) === source;
  if (source === null || !descendants(outer.iterable).some(isSource)) return false;
  const origins = inner.iterable.kind === "Name" ? (model.scopes.variableOf(inner.iterable)?.bindings ?? []) : [];
  if (origins.some((origin) => /^(List|Tuple|Set|Dict)$/.test(valueGivenBy(origin)?.kind ?? ""))) return false;
  return hasBreak(inner) || origins.some((origin) => origin.kind === "with" || valueGivenBy(origin)?.kind === "Call");
}

const OF_A_MANAGER = nameSet("close closed name exception value excinfo returncode output records getvalue");

/** A handler around the inner loop reports on the item that failed; `f.close()` after a `with` means the managed object. */
export function wantsInner(read: Name, inner: For | With): boolean {
  const { parent } = read;
  if (inner.kind === "With") return parent?.kind === "Attribute" && OF_A_MANAGER.has(parent.attribute);
  return [...ancestors(read)].some(
    (node) => node.kind === "Handler" && !contains(node, inner) && contains(node.parent ?? node, inner),
  );
}

/** Whether a path that can be taken brings the binding's value to the read; given a loop, without leaving it. */
export function getsValueOf(read: Name, { node, variable }: Binding, model: SemanticModel, within?: For): boolean {
  const flow = model.flowOf(variable.scope);
  const avoiding = pointsOfVariable(variable, model).writes.with(within ? flow.pointsOf(within, "first") : []);
  const [from, to] = [flow.pointsOf(node, "bind"), flow.pointsOf(read)];
  const path = flow.hasPath(from, to, { avoiding }) ? findPath(model, from, to, { avoiding }) : "none";
  if (path !== "unknown") return path !== "none";
  // In a long script the search may run out on its way to the binding. The graph will do if no test stands between them.
  const [atBinding, atRead] = [conditionsOf(node), conditionsOf(read)];
  return atBinding.length === atRead.length && atRead.every(({ test }, index) => test === atBinding[index]?.test);
}
