/**
 *     def __init__(self):
 *         self.stopped = False      The attribute's only value.
 *     def stop(self):
 *         stopped = True            `self.` is missing.
 */
import type { Attribute, ClassDef, Expression, Name } from "../../python/ast.js";
import { contains } from "../../python/tree.js";
import { literalOf } from "../../semantic/flow/constraint.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesNamed, attributesOf, classVariable, lineageOf, methodOf } from "../../semantic/scopes/classes.js";
import type { Scope } from "../../semantic/scopes/scope.js";
import { isObscured } from "../../semantic/scopes/visibility.js";
import { assignedValue, callGiven, writerOf } from "../../semantic/syntax.js";
import { isEmptyContainer, isLiteral, isPlaceholder, isPureFunction } from "../../semantic/values/expressions.js";
import { containerMadeBy, mutationOf } from "../../semantic/values/mutation.js";
import { isProbe } from "../containers/sharing.js";
import { isNeverUsed, undeclaredIn } from "../declarations/undeclared.js";

export function* missedAttributesIn(
  scope: Scope,
  model: SemanticModel,
): Generator<{ write: Name; staleRead: Attribute }> {
  const method = methodOf(scope, model);
  if (!method) return;
  for (const local of scope.variables.values()) {
    const { name, bindings, references } = local;
    const [first] = bindings;
    const values = bindings.map(({ node }) => soleValueOf(node)).filter((value) => value !== null);
    if (!first || values.length < bindings.length) continue;
    // A call may be made for its effect, and its result be left unused under any name.
    if (values.some((value) => value.kind === "Call" && !isEmptyContainer(value, model))) continue;
    const isFilled = references.length > 0 && values.every((value) => isEmptyContainer(value, model));
    // A local that is put to any use but being filled and asked is meant to be one.
    if (!references.every(({ node }) => isFilled && (mutationOf(node, model) ?? isProbe({ model, node })))) continue;

    const uses = attributesOf(name, lineageOf(method.owner, model), model);
    // `scale = self.scale` is a copy that was meant to be one.
    if (values.some((value) => attributesNamed(name, model).some((use) => contains(value, use)))) continue;
    const start = permanentBlank(name, uses, method.owner, model);
    if (!start || undeclaredIn(scope, model).has(local) || isObscured(name, method.owner, model)) continue;
    const isSame = (value: Expression): boolean =>
      literalOf(value)?.constant === literalOf(start)?.constant && isPlaceholder(value, model);
    if (!isFilled && values.every(isSame)) continue;

    const reads = uses.filter((use) => !writerOf(use));
    // A local that is used is suspect only where the method goes on to read an empty attribute of its kind.
    const isTwin = values.every((value) => containerMadeBy(value, model) === containerMadeBy(start, model));
    const staleRead = isNeverUsed(local, model)
      ? reads[0]
      : reads.find((use) => isTwin && contains(scope.node, use) && use.start > first.node.start);
    if (staleRead) yield { write: first.node, staleRead };
  }
}

/** The value in `name = value`, where nothing else is given it. */
function soleValueOf({ parent }: Name): Expression | null {
  return parent?.kind === "Assign" && parent.targets.length === 1 ? parent.value : null;
}

/** The attribute's value, if it is set once, to `None`, a constant or something empty, and the file never changes it. */
function permanentBlank(name: string, uses: Attribute[], owner: ClassDef, model: SemanticModel): Expression | null {
  const shared = classVariable(name, owner, model)?.bindings.map(({ node }) => node) ?? [];
  const [only, ...others] = [...shared, ...uses.filter(writerOf)];
  const value = only && others.length === 0 ? assignedValue(only) : null;
  if (!value || value.kind === "FunctionDef" || value.kind === "ClassDef" || !isPlaceholder(value, model)) return null;
  const mayChange = (use: Attribute): boolean => {
    const isHandedOn =
      use.parent?.kind === "Assign" ||
      (use.parent?.kind === "Argument" && !isPureFunction(callGiven(use)?.callee ?? use, model));
    return (
      use !== only && (writerOf(use) !== null || mutationOf(use, model) !== null || (isHandedOn && !isLiteral(value)))
    );
  };
  return attributesNamed(name, model).some(mayChange) ? null : value;
}
