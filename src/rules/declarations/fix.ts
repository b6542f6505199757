import { type Fix, insert } from "../../fixes/edit.js";
import { prepend } from "../../fixes/layout.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Variable } from "../../semantic/scopes/scope.js";
import { type Undeclared, undeclaredIn } from "./undeclared.js";

export function keywordFor(outer: Variable): "global" | "nonlocal" {
  return outer.scope.kind === "module" ? "global" : "nonlocal";
}

/** Adds the `nonlocal` or `global` for `local`, and for all else that its function lacks one for, in one edit. */
export function declare(local: Variable, model: SemanticModel): Fix | null {
  const definition = local.scope.node;
  const missing = [...undeclaredIn(local.scope, model).values()].filter((one) => canBeDeclared(one, model));
  if (definition.kind !== "FunctionDef" || !missing.some((one) => one.local === local)) return null;

  const statements = ["global", "nonlocal"].flatMap((keyword) => {
    const names = missing
      .filter(({ outer }) => keywordFor(outer) === keyword)
      .map((one) => one.local.bindings[0]?.node.id);
    return names.length > 0 ? `${keyword} ${names.join(", ")}` : [];
  });
  const edit = prepend(definition, statements, model);
  if (edit) return [edit];
  const first = definition.body[0];
  const isOneLiner = first && first.kind !== "ExpressionStatement" && first.kind !== "Invalid";
  return isOneLiner ? [insert(first.start, `${statements.join("; ")}; `)] : null;
}

function canBeDeclared({ local, outer, isSure }: Undeclared, model: SemanticModel): boolean {
  const isAnnotated = local.bindings.some(({ node }) => node.parent?.kind === "AnnAssign");
  return isSure && !isAnnotated && !(keywordFor(outer) === "nonlocal" && mayRunOnPython2(model));
}
