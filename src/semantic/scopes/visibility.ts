import type { Name, Node } from "../../python/ast.js";
import { ancestors, contains, descendants } from "../../python/tree.js";
import { memoized } from "../memo.js";
import type { SemanticModel } from "../model.js";
import type { Scope, Variable } from "./scope.js";

/** The variable that `name` would mean in `scope` if that scope did not bind it. */
export function outerVariable(name: string, scope: Scope, model: SemanticModel): Variable | null {
  for (let outer = scope.parent; outer; outer = outer.parent) {
    if (outer.kind === "class") continue;
    const home = outer.declared.get(name) === "global" ? model.scopes.module : outer;
    const variable = home.variables.get(name);
    if (variable || home !== outer) return variable ?? null;
  }
  return null;
}

/** Whether `expression`, moved into the body of `scope`, would use the same module-level and builtin names. */
export function meansTheSameIn(expression: Node, scope: Scope, model: SemanticModel): boolean {
  return descendants(expression).every((node) => {
    if (node.kind !== "Name") return true;
    const variable = model.scopes.variableOf(node);
    if (variable && contains(expression, variable.scope.node)) return true;
    const there = scope.variables.get(node.id) ?? outerVariable(node.id, scope, model);
    return there === variable && (!variable || (variable.scope.kind === "module" && variable.bindings.length === 1));
  });
}

/** Whether a statement that could not be read mentions `name` within `region`; it may have done anything to it. */
export function isObscured(name: string, region: Node, model: SemanticModel): boolean {
  return model.module.deferred.invalidWithin(region, name).length > 0;
}

/** The file's reads of `name` that no variable of the file answers. */
export function unresolvedReads(name: string, { scopes }: SemanticModel): Name[] {
  return scopes.mentionsOf("Name", name).filter((node) => node.context === "load" && !scopes.variableOf(node));
}

const REFLECTIVE = new Set(["locals", "vars", "dir", "eval", "exec", "execfile"]);

/** The mentions of `locals`, `eval` and the like, by which a scope's code can reach its variables without naming them. */
export const reflectionsIn = memoized((scope: Scope, model: SemanticModel): Name[] => {
  const inline = scope.children
    .filter(({ kind }) => kind === "comprehension")
    .flatMap((child) => reflectionsIn(child, model));
  const own = scope.references.filter(({ node, variable }) => {
    if (variable || !REFLECTIVE.has(node.id) || node.parent?.kind !== "Call") return false;
    return node.parent.arguments.length === 0 || (node.id !== "vars" && node.id !== "dir");
  });
  return [...own.map(({ node }) => node), ...inline];
});

/** Whether the scope's variables may be given values by code that names none of them. */
export const hasUnseenBindings = memoized((scope: Scope, model: SemanticModel): boolean => {
  if (scope.hasStarImport) return true;
  // The project's Python version is asked for last, since on GitHub it can cost a request.
  if (reflectionsIn(scope, model).length > 0) return model.isPython2;
  const isExec = (node: Node): boolean => node.kind === "LegacyStatement" && node.keyword === "exec";
  // `except IOError, (code, reason):` is read as a tuple of exceptions, so what it binds is not seen.
  const unpacksError = (node: Node): boolean =>
    node.kind === "Handler" &&
    node.type?.kind === "Tuple" &&
    node.type.elements[1]?.kind === "Tuple" &&
    model.frameAround(node) === scope.node;
  return model.module.isPython2 && descendants(scope.node).some((node) => isExec(node) || unpacksError(node));
});

/**
 * Whether the code around `node` is ready for it to raise, as a probe or a test is. `errors` is matched against each
 * identifier in a handler's type or a `with` item, as in `pytest.raises(NameError)`.
 */
export function expectsError(node: Node, errors: RegExp, model: SemanticModel): boolean {
  const isError = (part: Node): boolean =>
    part.kind === "Name"
      ? errors.test(part.id) || errors.test(model.qualifiedName(part)?.split(".").at(-1) ?? "")
      : part.kind === "Attribute" && errors.test(part.attribute);
  for (const outer of ancestors(node)) {
    if (outer.kind === "With" && outer.items.some(({ manager }) => descendants(manager).some(isError))) return true;
    if (outer.kind !== "Try" || node.end > (outer.body.at(-1)?.end ?? 0)) continue;
    if (outer.handlers.some(({ type }) => type && descendants(type).some(isError))) return true;
    // `try: name` can only be a probe, whatever it catches.
    if (outer.handlers.length > 0 && node.kind === "Name" && node.parent?.kind === "ExpressionStatement") return true;
  }
  return false;
}

/** The reads of `variable` that stand within `region`. */
export function readsWithin(variable: Variable, region: Node): Name[] {
  const { references } = variable;
  let [low, high] = [0, references.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((references[middle]?.node.start ?? Infinity) < region.start) low = middle + 1;
    else high = middle;
  }
  const reads: Name[] = [];
  for (let read = references[low]; read && read.node.end <= region.end; read = references[++low]) reads.push(read.node);
  return reads;
}
