import { indentOf } from "../../fixes/layout.js";
import { looksSelfContained } from "../../knowledge/naming/setters.js";
import { nameSet } from "../../knowledge/words.js";
import type { Call, FunctionDef, Name, Node } from "../../python/ast.js";
import { contains, statementOf } from "../../python/tree.js";
import { fixedValueOf } from "../../semantic/flow/constants.js";
import { type Point, PointSet } from "../../semantic/flow/point.js";
import { findFirst } from "../../semantic/flow/reaching.js";
import { remember } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { titleOf } from "../../semantic/scopes/classes.js";
import type { Binding, Scope } from "../../semantic/scopes/scope.js";
import { isObscured, reflectionsIn } from "../../semantic/scopes/visibility.js";
import { callOf, namesIn, ownNodesOf } from "../../semantic/syntax.js";
import { isDocstring, isPureFunction, valueGivenBy } from "../../semantic/values/expressions.js";
import { mutationOf } from "../../semantic/values/mutation.js";

/** `locals()[name] = value` or `exec("name = value")`, followed by a plain read of the name. */
export function* snapshotWritesIn(
  scope: Scope,
  model: SemanticModel,
): Generator<{ at: Node; name: string | null; read: Node }> {
  const calls = reflectionsIn(scope, model).flatMap((name) => callOf(name) ?? []);
  const writes = calls.flatMap((call) => snapshotWrite(call, model) ?? []);
  // Before 3.13 a later `locals()` or `eval` does see what was written.
  if (writes.length === 0 || writes.length < calls.length || model.isPython2) return;

  const flow = model.flowOf(scope);
  const readsByName = new Map<string | null, Point[]>();
  for (const { node, variable } of scope.references) {
    const keys = variable?.scope === scope ? [node.id, null] : variable ? [] : [node.id];
    for (const key of keys) remember(readsByName, key, () => []).push(...flow.pointsOf(node));
  }
  const targets = new Map([...readsByName].map(([key, points]) => [key, new PointSet(points)]));
  for (const { at, name } of writes) {
    const from = [...flow.pointsOf(at), ...flow.pointsOf(at, "bind")];
    const { end } = statementOf(at) ?? at;
    const read = findFirst(
      flow.reachable(from, targets.get(name) ?? PointSet.EMPTY),
      ({ node }) => node.start >= end,
    )?.node;
    if (read) yield { at, name, read };
  }
}

/** The name is null where it is computed. */
function snapshotWrite(call: Call, model: SemanticModel): { at: Node; name: string | null } | null {
  const callee = model.qualifiedName(call.callee);
  if (callee === "exec") {
    const source = call.arguments.length === 1 ? model.textOf(call.arguments[0] ?? call) : "";
    const assignment = /^\w*["']+\s*(?:(\w+)|[\w{}%]+|["'])\s*[-+*]?=[^=]|^\w+ *\+ *["'] *=[^=]/.exec(source);
    return assignment ? { at: call, name: assignment[1] ?? null } : null;
  }
  const mutation = callee === "locals" || callee === "vars" ? mutationOf(call, model) : null;
  if (!mutation || mutation.isNested || mutation.how === "removes") return null;
  const key = mutation.node.kind === "Subscript" ? mutation.node.index : null;
  const isComputed = (name: Name): boolean => model.scopes.variableOf(name)?.scope.kind === "function";
  const fixed = key && fixedValueOf(model, key);
  if (fixed?.kind === "Constant") return { at: mutation.node, name: fixed.value };
  if (!key || namesIn(key).some(isComputed)) return { at: mutation.node, name: null };
  return model.note(call, "the key is one fixed object, which marks the frame and is no variable's name");
}

/** The last assignment to a parameter, in a function that does nothing else. */
export function futileRebinding(scope: Scope, definition: FunctionDef, model: SemanticModel): Binding | null {
  const rebinding = scope.bindings.findLast(rebindsParameter);
  if (!rebinding || scope.declared.size > 0 || scope.isGenerator || looksSelfContained(definition.name.id)) return null;
  if (isObscured(rebinding.node.id, definition, model)) return null;

  const nodes = ownNodesOf(definition, model).filter((node) => !isInGuard(node));
  const isLocal = (target: Node): boolean =>
    target.kind === "Name" || (target.kind === "Tuple" && target.elements.every(isLocal));
  const hasEffect = (node: Node): boolean => {
    if (node.kind === "Assign") return !node.targets.every(isLocal);
    if (node.kind === "AugAssign") return node.target.kind !== "Name" || !holdsImmutable(node.target, model);
    if (node.kind === "Return") return node.value !== null;
    if (node.kind === "ExpressionStatement") return !isDocstring(node);
    if (node.kind === "Call")
      return !isPureFunction(node.callee, model) || /^(int|float)$/.test(model.qualifiedName(node.callee) ?? "");
    return /^(Await|With|Try|Delete|Import|FunctionDef|ClassDef|LegacyStatement|AnnAssign|Invalid)$/.test(node.kind);
  };
  const guardsAfter = ownNodesOf(definition, model).some(
    (node) => isInGuard(node) && node.start > rebinding.node.start,
  );
  return guardsAfter || nodes.some(hasEffect) || isStub(definition, model) ? null : rebinding;
}

/** It ends in `pass`, or has comment lines, which may be where its real work was. */
function isStub(definition: FunctionDef, model: SemanticModel): boolean {
  const last = definition.body.at(-1) ?? definition;
  const next = model.module.comments.find((comment) => comment.start > last.end && indentOf(comment, model) !== null);
  const goesOn =
    next && indentOf(next, model) === indentOf(last, model) && !model.text.slice(last.end, next.start).trim();
  return (
    last.kind === "Pass" ||
    Boolean(goesOn) ||
    model.module.comments.some((comment) => contains(definition, comment) && indentOf(comment, model) !== null)
  );
}

function rebindsParameter(binding: Binding): boolean {
  const { kind, node, variable } = binding;
  if (variable.bindings[0]?.kind !== "parameter") return false;
  // `unused = unused` is there to quiet a linter.
  const value = valueGivenBy(binding);
  return kind === "augmented" || (kind === "assignment" && !(value?.kind === "Name" && value.id === node.id));
}

function isInGuard(node: Node): boolean {
  const kind = statementOf(node)?.kind;
  return kind === "Raise" || kind === "Assert";
}

const IMMUTABLE = nameSet("int float str bytes bool tuple Decimal");

/** `+=` changes a list or an array in place, so only an annotation shows that it rebinds. */
function holdsImmutable(name: Name, model: SemanticModel): boolean {
  const parameter = model.scopes.variableOf(name)?.bindings[0]?.node.parent;
  const annotation = parameter?.kind === "Parameter" ? parameter.annotation : null;
  return annotation !== null && IMMUTABLE.has(titleOf(annotation));
}
