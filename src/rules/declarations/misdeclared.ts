/**
 *     def run():
 *         done = 0
 *         def finished():
 *             global done      The module has no `done`: `nonlocal` was meant.
 *             done += 1
 */
import { type Fix, replace } from "../../fixes/edit.js";
import { isBuiltin } from "../../knowledge/builtins.js";
import type { Declaration, Name } from "../../python/ast.js";
import { contains } from "../../python/tree.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import { isUpdate } from "../../semantic/flow/bindings.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Scope } from "../../semantic/scopes/scope.js";
import { isObscured, outerVariable } from "../../semantic/scopes/visibility.js";
import { ownNodesOf } from "../../semantic/syntax.js";

interface Misdeclared {
  statement: Declaration;
  declared: Name;
  /** Where the enclosing function sets its variable of that name. */
  origin: Name;
  /** The first read, if nothing can ever give the global a value. */
  failingRead: Name | null;
  /** If nothing ever reads the global: the first write, and a read that waits for it. */
  lost: { write: Name; staleRead: Name } | null;
}

/** The names that the function declares `global`, though only a function around it has any use for them. */
export const misdeclaredIn = memoized((scope: Scope, model: SemanticModel): Misdeclared[] => {
  if (scope.declared.size === 0 || scope.node.kind !== "FunctionDef") return [];
  return ownNodesOf(scope.node, model).flatMap((statement) =>
    statement.kind === "Declaration" && statement.keyword === "global"
      ? statement.names.flatMap((declared) => misdeclared(statement, declared, scope, model) ?? [])
      : [],
  );
});

function misdeclared(statement: Declaration, declared: Name, scope: Scope, model: SemanticModel): Misdeclared | null {
  const { id } = declared;
  const meant = outerVariable(id, scope, model);
  const origin = meant?.bindings[0]?.node;
  if (meant?.scope.kind !== "function" || !origin || isBuiltin(id) || isObscured(id, model.module, model)) return null;
  // One that nothing binds is an ordinary read of a missing name.
  const global = model.scopes.module.variables.get(id);
  if (!global || !global.bindings.every(({ node }) => contains(meant.scope.node, node))) return null;

  const isNeverSet = global.bindings.every((binding) => isUpdate(model, binding));
  const read = scope.references.find(({ variable }) => variable === global)?.node;
  const write = scope.bindings.find(({ variable }) => variable === global)?.node;
  const staleRead = meant.references.find(({ node }) => node.start > scope.node.end)?.node;
  const lost = global.references.length === 0 && write && staleRead ? { write, staleRead } : null;
  const failingRead = isNeverSet && read ? read : null;
  return failingRead || lost ? { statement, declared, origin, failingRead, lost } : null;
}

/** Only where every name of the statement is wrong. */
export function changeToNonlocal({ statement }: Misdeclared, scope: Scope, model: SemanticModel): Fix | null {
  const wrong = misdeclaredIn(scope, model).filter((one) => one.statement === statement);
  if (wrong.length < statement.names.length || mayRunOnPython2(model)) return null;
  return [replace({ start: statement.start, end: statement.start + "global".length }, "nonlocal")];
}
