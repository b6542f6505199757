import type { Node } from "../../python/ast.js";
import { statementOf } from "../../python/tree.js";
import { memoized, remember } from "../memo.js";
import type { SemanticModel } from "../model.js";
import { type Binding, type Frame, frameOf, type Variable } from "../scopes/scope.js";
import { assignedValue, isFunction, namesIn } from "../syntax.js";
import { type Point, PointSet } from "./point.js";

const bindingsByFrame = memoized((variable: Variable): Map<Frame, Binding[]> => {
  const byFrame = new Map<Frame, Binding[]>();
  for (const binding of variable.bindings)
    if (binding.kind !== "annotation") remember(byFrame, frameOf(binding.scope), () => []).push(binding);
  return byFrame;
});

/** The bindings and deletions of `variable` that the code of `frame` performs. */
export function bindingsIn(model: SemanticModel, variable: Variable, frame: Frame): readonly Binding[] {
  return bindingsByFrame(variable, model).get(frame) ?? NONE;
}

const NONE: readonly Binding[] = [];

function momentsOf(
  kinds: readonly ("bind" | "unbind")[],
): (bindings: readonly Binding[], model: SemanticModel) => PointSet {
  return memoized((bindings: readonly Binding[], model: SemanticModel) => {
    const points = ({ scope, node }: Binding): Point[] =>
      kinds.flatMap((kind) => model.flowOf(scope).pointsOf(node, kind));
    return new PointSet(bindings.flatMap(points));
  });
}

/** The moments at which these bindings, all of one frame, give their variable a value, take it away, or do either. */
export const assignmentsOf = momentsOf(["bind"]);
export const deletionsOf = momentsOf(["unbind"]);
export const changesOf = momentsOf(["bind", "unbind"]);

const bindingByName = memoized(
  (variable: Variable) => new Map<Node, Binding>(variable.bindings.map((binding) => [binding.node, binding])),
);

/** The binding that makes this change to the variable. */
export function bindingAt(model: SemanticModel, variable: Variable, change: Point): Binding | undefined {
  return bindingByName(variable, model).get(change.node);
}

/** `x += 1` or `x = f(x)`: the new value carries on from the old. */
export function isUpdate(model: SemanticModel, { kind, node, variable }: Binding): boolean {
  const value = kind === "assignment" ? (assignedValue(node) ?? statementOf(node)) : null;
  if (!value || isFunction(value)) return kind === "augmented";
  return namesIn(value).some((name) => name.context === "load" && model.scopes.variableOf(name) === variable);
}

/** Whether a frame other than this one and the variable's own binds it, through `nonlocal` or `global`. */
export function isWrittenElsewhere(variable: Variable, frame: Frame, model: SemanticModel): boolean {
  for (const other of bindingsByFrame(variable, model).keys())
    if (other !== frame && other !== frameOf(variable.scope)) return true;
  return false;
}

/** The variable's binding, where it has exactly one. */
export function onlyBinding(variable: Variable | null): Binding | null {
  const bindings = variable?.bindings.filter(({ kind }) => kind !== "annotation") ?? [];
  return bindings.length === 1 ? (bindings[0] ?? null) : null;
}

export function isParameter(node: Node, model: SemanticModel): boolean {
  return node.kind === "Name" && model.scopes.variableOf(node)?.bindings[0]?.kind === "parameter";
}
