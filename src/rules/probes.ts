import type { Call, Handler, Name, Node, Statement, WithItem } from "../python/ast.js";
import { ancestors, contains, descendants } from "../python/tree.js";
import { conditionsOf } from "../semantic/flow/conditions.js";
import { isBroad, swallowsExceptions } from "../semantic/flow/exceptions.js";
import { memoized } from "../semantic/memo.js";
import type { SemanticModel } from "../semantic/model.js";
import type { Scope, Variable } from "../semantic/scopes/scope.js";
import { expectsError } from "../semantic/scopes/visibility.js";
import { blockOf, callOf, isFunction } from "../semantic/syntax.js";
import { isLiteral } from "../semantic/values/expressions.js";

/** The code asks here whether the name exists, with `except NameError` or `"name" in locals()`, so its author knows. */
export function isProbe(name: Name, model: SemanticModel): boolean {
  const listings = nameListingsIn(model.scopes.scopeAround(name), model);
  const isUnderListing =
    listings.length > 0 && conditionsOf(name).some(({ test }) => listings.some((call) => contains(test, call)));
  return isUnderListing || expectsError(name, /NameError|UnboundLocalError/, model);
}

const nameListingsIn = memoized(({ references }: Scope, model: SemanticModel): Call[] =>
  references.flatMap(({ node }) => {
    const call = /^(locals|globals|vars|dir)$/.test(node.id) ? callOf(node) : null;
    return call?.arguments.length === 0 && model.qualifiedName(node) === node.id ? call : [];
  }),
);

export function isProbed({ name, scope, bindings, ownReferences }: Variable, model: SemanticModel): boolean {
  const asksForIt = ({ parent }: Call): boolean =>
    parent?.kind === "Operation" && parent.operands.some((one) => one.kind === "Constant" && one.value === name);
  return (
    nameListingsIn(scope, model).some(asksForIt) ||
    [...ownReferences, ...bindings].some(({ node }) => isProbe(node, model))
  );
}

/** `try: file.close()` with `except: pass` is how code closes what may never have been opened. */
export function isErrorIgnored(read: Name): boolean {
  const catcher = broadCatcherOf(read);
  if (catcher?.kind !== "Handler" || catcher.parent?.kind !== "Try") return catcher !== null;
  const attempt = catcher.parent;
  const { parent } = attempt;
  const cleansUp = parent?.kind === "Handler" || (parent?.kind === "Try" && blockOf(attempt) === parent.finalBody);
  // `try: return rows, extra` with `except: return rows` asks whether there is an `extra`.
  const returnsEither = [attempt.body, catcher.body].every(([first]) => first?.kind === "Return");
  return cleansUp || returnsEither || (attempt.body.length <= 3 && catcher.body.every(isFallback));
}

/** A `try` takes whatever the read raises and carries on: one that begins after `cause`, or one that says nothing. */
export function hasOwnCatch(read: Name, cause: Node): boolean {
  const catcher = broadCatcherOf(read);
  if (catcher?.kind !== "Handler") return catcher !== null;
  if (contains(catcher.parent ?? catcher, cause)) return catcher.body.every(isFallback);
  return !descendants(catcher).some(({ kind }) => kind === "Raise");
}

function broadCatcherOf(read: Name): Handler | WithItem | null {
  for (const outer of ancestors(read)) {
    if (isFunction(outer)) break;
    const isInTry = outer.kind === "Try" && read.end <= (outer.body.at(-1)?.end ?? 0);
    const catchers = isInTry ? outer.handlers : outer.kind === "With" ? outer.items.filter(swallowsExceptions) : [];
    const catcher = catchers.find(isBroad);
    if (catcher) return catcher;
  }
  return null;
}

function isFallback(statement: Statement): boolean {
  return statement.kind === "Assign" ? isLiteral(statement.value) : ["Pass", "Continue"].includes(statement.kind);
}
