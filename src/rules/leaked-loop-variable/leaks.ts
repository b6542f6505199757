/**
 *     for order in orders:        # the finished loop
 *         ship(order)
 *     for refund in refunds:      # the later loop
 *         notify(order)           # the read
 *
 * A loop's last value is often wanted afterwards, so the read alone shows nothing. The sign is in the later loop.
 */
import { isThrowaway } from "../../knowledge/naming/throwaways.js";
import type { Expression, For, ForClause, Name } from "../../python/ast.js";
import { contains, descendants, dottedName, statementOf } from "../../python/tree.js";
import { isUpdate } from "../../semantic/flow/bindings.js";
import { collectionOf, isCounting } from "../../semantic/flow/loops.js";
import { isInOwnFrame, reaching } from "../../semantic/flow/reaching.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Reference, Variable } from "../../semantic/scopes/scope.js";
import { isObscured, readsWithin } from "../../semantic/scopes/visibility.js";
import { callOf, hasBreak, hasOneElement, loopsAround, namesIn, repeats } from "../../semantic/syntax.js";
import { maskedBy } from "../shadowed-call/masking.js";

interface Leak {
  read: Name;
  binding: Binding;
  finished: For;
  later: For | ForClause;
  /** Why the later loop's own variable was probably meant: it is never read, or both loops go over one thing. */
  sign: "unread" | "same" | "index" | null;
}

/** The reads, inside a later loop, of what a finished loop left in the variable. */
export const leaksOf = memoized((variable: Variable, model: SemanticModel): Leak[] => {
  const { bindings, name } = variable;
  const first = bindings[0] && loopOf(bindings[0]);
  if (!first || isThrowaway(name) || !bindings.every((one) => isInOwnFrame(one, variable))) return [];
  const reads = variable.ownReferences.filter(({ node }) => node.start > first.end);
  const leaks = reads.flatMap(({ node }) => leakAt(node, variable, model) ?? []);
  return leaks.length > 0 && isObscured(name, variable.scope.node, model) ? [] : leaks;
});

function leakAt(read: Name, variable: Variable, model: SemanticModel): Leak | null {
  const binding = variable.bindings.findLast(({ node }) => node.start < read.start);
  const finished = binding && loopOf(binding);
  if (!binding || !finished || read.start < finished.end) return null;
  const laterLoops = loopsAround(read).filter((loop) => loop.kind !== "While" && loop.start >= finished.end);
  const [innermost] = laterLoops.filter((loop) => loop.kind !== "While");
  if (!innermost || (callOf(read) && maskedBy(variable, model))) return null;
  if (hasOneElement(finished.iterable))
    return model.note(read, "the earlier loop has one pass, so this is its only value");
  if (hasBreak(finished)) return model.note(read, "the earlier loop is a search, and this is what it found");

  const { bindings } = reaching(model, variable, read);
  // One further down gets here by way of an outer loop, on a pass where the finished loop has nothing to go over.
  const isLeftOver = (one: Binding): boolean => {
    const loop = loopOf(one);
    const isFurtherDown = laterLoops.every((later) => one.node.start > later.end) && one.node.start > read.start;
    return isFurtherDown || (loop !== null && loop.end <= read.start && !isUpdate(model, one));
  };
  if (!bindings.includes(binding) || !bindings.every(isLeftOver)) return null;
  if (binding.kind !== "for" && !isOfThePass(binding, finished, model)) return null;

  for (const later of laterLoops) {
    if (later.kind !== "For" || usesLeftovers(finished, later, model)) continue;
    const sign = signIn(later, finished, binding, model);
    if (sign) return { read, binding, finished, later, sign };
  }
  // What a loop's body assigns is mostly a result, kept on purpose.
  return binding.kind === "for" ? { read, binding, finished, later: innermost, sign: null } : null;
}

/** The `for` statement that has the binding as its target, or directly in its body. */
function loopOf({ kind, node }: Binding): For | null {
  const statement = kind === "for" || kind === "assignment" ? statementOf(node) : null;
  const loop = kind === "for" ? statement : statement?.parent;
  return loop?.kind === "For" && repeats(loop, node) && !contains(loop.iterable, node) ? loop : null;
}

/** Code between the loops reads what only the last pass of the first has set, so its author means that pass. */
function usesLeftovers(finished: For, later: For, model: SemanticModel): boolean {
  return namesIn(finished).some((name) => {
    const variable = name.context === "store" ? model.scopes.variableOf(name) : null;
    const isBetween = ({ node }: Reference): boolean => finished.end <= node.start && node.end <= later.start;
    return variable?.bindings[0]?.node === name && variable.ownReferences.some(isBetween);
  });
}

/** `user = users[key]` in a loop over `key`. */
function isOfThePass({ node }: Binding, loop: For, model: SemanticModel): boolean {
  const statement = statementOf(node) ?? node;
  return variablesOf(loop, model).some((target) => readsWithin(target, statement).length > 0);
}

function signIn(later: For, finished: For, binding: Binding, model: SemanticModel): Leak["sign"] {
  // Counted from 1, the last number is the total.
  const { iterable, target } = finished;
  const isFromOne =
    iterable.kind === "Call" && iterable.arguments.length === 2 && model.qualifiedName(iterable.callee) === "enumerate";
  if (isFromOne && namesIn(target)[0] === binding.node) return null;
  const source = dottedName(collectionOf(later.iterable));
  // A loop pasted from inside the finished one still reads the variable that it was nested under.
  const isOverSource = (loop: For): boolean => dottedName(collectionOf(loop.iterable)) === source;
  // The last number of a count, though, is often wanted for one more round.
  const isItem = binding.kind === "for" && !isCounting(finished, model);
  const earlier = isItem ? descendants(finished).filter((node) => node.kind === "For") : [finished];
  if (source !== null && earlier.some(isOverSource)) return "same";
  if (binding.kind === "for" && indexesAlike(later, finished, binding, model)) return "index";

  const own = variablesOf(later, model);
  const isUnread = own.every((variable) => !readsWithin(variable, later).some((read) => repeats(later, read)));
  const isNamed = own.some(({ name }) => !isThrowaway(name));
  const goesOverIt = readsWithin(binding.variable, later.iterable).length > 0;
  return binding.kind === "for" && isUnread && isNamed && !isCounting(later, model) && !goesOverIt ? "unread" : null;
}

/** The finished loop counted through `rows`, and the later one has its own index into `rows`. */
function indexesAlike(later: For, { target, iterable }: For, { node }: Binding, model: SemanticModel): boolean {
  const argumentOf = (call: Expression | undefined, callee: string): Expression | undefined =>
    call?.kind === "Call" && model.qualifiedName(call.callee) === callee ? call.arguments[0]?.value : undefined;
  const isCount = target.kind === "Tuple" && target.elements[0] === node;
  const counted = isCount ? argumentOf(iterable, "enumerate") : argumentOf(argumentOf(iterable, "range"), "len");
  const source = counted ? dottedName(counted) : null;
  const isIndex = ({ parent }: Name): boolean => parent?.kind === "Subscript" && dottedName(parent.object) === source;
  return source !== null && variablesOf(later, model).some((own) => readsWithin(own, later).some(isIndex));
}

function variablesOf({ target }: For, model: SemanticModel): Variable[] {
  return namesIn(target).flatMap((name) => model.scopes.variableOf(name) ?? []);
}
