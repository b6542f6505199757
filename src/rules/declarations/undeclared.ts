import { isNamedAsBase, isNamedFor, looksLikeSetter, looksSelfContained } from "../../knowledge/naming/setters.js";
import { isThrowaway } from "../../knowledge/naming/throwaways.js";
import type { Expression, FunctionDef, Name, Node } from "../../python/ast.js";
import { ancestors, contains, descendants, statementOf } from "../../python/tree.js";
import { resolveCallee } from "../../semantic/calls/resolve.js";
import { bindingsIn } from "../../semantic/flow/bindings.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import { literalOf } from "../../semantic/flow/constraint.js";
import { PointSet } from "../../semantic/flow/point.js";
import { isInOwnFrame, pointsOfVariable, readsReachedBy, unboundRead } from "../../semantic/flow/reaching.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { methodOf } from "../../semantic/scopes/classes.js";
import { type Binding, frameOf, type Scope, type Variable } from "../../semantic/scopes/scope.js";
import { isObscured, outerVariable, readsWithin, reflectionsIn } from "../../semantic/scopes/visibility.js";
import { callOf, isNone, lastName, loopsAround, ownNodesOf } from "../../semantic/syntax.js";
import { targetsGiven } from "../../semantic/values/aliases.js";
import {
  isDocstring,
  isEmptyContainer,
  isLiteral,
  isPlaceholder,
  returnedValuesOf,
  valueGivenBy,
} from "../../semantic/values/expressions.js";
import { mutationOf } from "../../semantic/values/mutation.js";

/** A local variable that hides the outer one which the function was meant to change. */
export interface Undeclared {
  local: Variable;
  outer: Variable;
  /** Where the outer variable is read without the change; null if the function fails before that matters. */
  staleRead: Name | null;
  /** Without this, the local may be a mere namesake, and declaring it would overwrite the outer value. */
  isSure: boolean;
}

/** The variables for which the function lacks a `nonlocal` or `global`. */
export const undeclaredIn = memoized((scope: Scope, model: SemanticModel): Map<Variable, Undeclared> => {
  const found = new Map<Variable, Undeclared>();
  if (scope.kind !== "function" || scope.node.kind !== "FunctionDef") return found;
  for (const local of scope.variables.values()) {
    const outer = local.bindings.every(isAssignment) ? outerVariable(local.name, scope, model) : null;
    if (!outer?.bindings.every(holdsState) || isObscured(local.name, outer.scope.node, model)) continue;
    if (unboundRead(local, model)) {
      if (isMeantToPersist(local, outer, scope.node, model))
        found.set(local, { local, outer, staleRead: null, isSure: true });
    } else if (isWrittenInVain(local, model)) {
      const intent = intentToSet(outer, local, scope.node, model);
      // Other modules may be what reads a setting.
      const staleRead =
        intent &&
        (readAfter(scope.node, outer, model) ??
          (isLeftOut(outer, local) && isConstantName(outer) ? outer.bindings[0]?.node : null));
      if (staleRead) found.set(local, { local, outer, staleRead, isSure: intent === "sure" });
    } else if (local.references.length > 0) {
      const staleRead = useOfPermanentNone(outer, model);
      // A method keeps what it means to keep on `self`.
      const mayBeNamesake = methodOf(scope, model) !== null && !isNamedFor(scope.node.name.id, local.name);
      const isPublished = local.references.some(({ node }) => targetsGiven(node).map(lastName).includes(local.name));
      if (staleRead && !mayBeNamesake && !isPublished && isInitializer(scope, scope.node, model))
        found.set(local, { local, outer, staleRead, isSure: true });
    }
  }
  return found;
});

function isAssignment({ kind }: Binding): boolean {
  return kind === "assignment" || kind === "augmented" || kind === "walrus";
}

function holdsState(binding: Binding): boolean {
  return isAssignment(binding) || ["parameter", "annotation", "delete"].includes(binding.kind);
}

/** It starts as a blank, or some other function already declares it in order to change it. */
function isSlot(outer: Variable, model: SemanticModel): boolean {
  return outer.bindings.some((binding, index) => {
    const value = valueGivenBy(binding);
    if (!isInOwnFrame(binding, outer) || binding.kind === "annotation") return true;
    return index === 0 && value !== null && isPlaceholder(value, model);
  });
}

/** `batch_size = 32` is complete as it stands, and waits for no function to fill it in. */
function isSetting(outer: Variable): boolean {
  return outer.bindings.every((binding) => {
    const value = valueGivenBy(binding);
    const isFilled = value?.kind === "Constant" && value.type !== "true" && literalOf(value)?.truth === true;
    return isInOwnFrame(binding, outer) && (isFilled || binding !== outer.bindings[0]);
  });
}

/** Tells state that lasts from call to call from a private copy that starts at the outer value (`x = x.strip()`). */
function isMeantToPersist(local: Variable, outer: Variable, definition: FunctionDef, model: SemanticModel): boolean {
  const steps = local.bindings.filter(isStep);
  const ownReads = new Set<Node>(local.bindings.flatMap(({ node }) => readsWithin(local, statementOf(node) ?? node)));
  const isUsedHere = [...readsReachedBy(local.bindings, model)].some((read) => !ownReads.has(read));
  if (!isUsedHere || outer.bindings.some((binding) => !isInOwnFrame(binding, outer))) return true;

  const [origin] = outer.bindings;
  const start = origin ? valueGivenBy(origin) : null;
  // The script has a variable of this name for what the function returns.
  const isResult = returnedValuesOf(definition, model).some((value) => mentions(value, local));
  if (
    isResult &&
    (realWritesOf(outer, model).points.at(-1)?.node.start ?? 0) > definition.end &&
    outer.bindings.length > 1
  )
    return false;
  const isBlank = start !== null && isPlaceholder(start, model);
  const startsAtNothing = isBlank && !Number(start.kind === "Constant" && start.value);
  const loops = steps.flatMap(({ node }) => loopsAround(node));
  if (loops.length > 0) {
    // A budget that one call uses up, such as the retries left, must start afresh each time.
    const isWatched =
      origin?.kind !== "parameter" && !isConstantName(outer) && readAfter(definition, outer, model) !== null;
    return isWatched || (startsAtNothing && !loops.some((loop) => loop.kind === "While" && mentions(loop.test, local)));
  }
  if (steps.length > 0) {
    const counts = steps.every(({ node }) => node.parent?.kind === "AugAssign" && isLiteral(node.parent.value));
    if (steps.every(isScaling)) return false;
    return startsAtNothing || ((counts || !isConstantName(outer)) && !extendsBase(steps, outer));
  }
  if (isConstantName(outer) && !isNone(start)) return false;
  const isLazilySet = local.bindings.every(({ node }) => conditionsOf(node).some(({ test }) => mentions(test, local)));
  return isSlot(outer, model) || (isLazilySet && origin?.kind !== "parameter" && !isLiteral(start ?? definition));
}

function mentions(region: Node, variable: Variable): boolean {
  return readsWithin(variable, region).length > 0;
}

function isConstantName({ name }: Variable): boolean {
  return name === name.toUpperCase();
}

/** `n += 1` or `n = n + 1`. */
function isStep(binding: Binding): boolean {
  const value = valueGivenBy(binding);
  const first = value?.kind === "Operation" && value.operands.length > 1 ? value.operands[0] : null;
  return binding.kind === "augmented" || (first?.kind === "Name" && first.id === binding.node.id);
}

/** `timeout *= 2` adjusts a setting for this call alone. */
function isScaling({ node: { parent } }: Binding): boolean {
  const value = parent?.kind === "Assign" ? parent.value : null;
  const operator =
    parent?.kind === "AugAssign" ? parent.operator : value?.kind === "Operation" ? value.operators[0] : "";
  return /^[*/]/.test(operator ?? "");
}

/** `url += path` extends a base for this call alone. */
function extendsBase(steps: Binding[], outer: Variable): boolean {
  if (isNamedAsBase(outer.name)) return true;
  const isText = (node: Node): boolean =>
    node.kind === "FormattedString" || (node.kind === "Constant" && node.type === "string");
  const operandsOf = (value: Expression | null): Expression[] =>
    value?.kind === "Operation" ? value.operands : value ? [value] : [];
  return [...steps, ...outer.bindings].some((binding) => {
    const { parent } = binding.node;
    if (parent?.kind === "Parameter") return parent.annotation !== null && lastName(parent.annotation) === "str";
    return operandsOf(parent?.kind === "AugAssign" ? parent.value : valueGivenBy(binding)).some(isText);
  });
}

/** Not a factory, which returns what it makes, nor one that may publish its variables through `locals()` or `globals()`. */
function isInitializer(scope: Scope, definition: FunctionDef, model: SemanticModel): boolean {
  const mayPublish =
    reflectionsIn(scope, model).length > 0 || scope.references.some(({ node }) => node.id === "globals");
  return returnedValuesOf(definition, model).length === 0 && !mayPublish;
}

/** A read that needs an object, of a variable that is never anything but `None`. */
const useOfPermanentNone = memoized(({ bindings, references }: Variable): Name | null => {
  if (!bindings.every((binding) => isNone(valueGivenBy(binding)))) return null;
  const needsObject = (node: Name): boolean =>
    callOf(node) !== null || (node.parent !== null && "object" in node.parent && node.parent.object === node);
  return references.find(({ node }) => needsObject(node))?.node ?? null;
});

function isWrittenInVain(local: Variable, model: SemanticModel): boolean {
  if (!isNeverUsed(local, model)) return false;
  return local.bindings.every(({ node, scope }) => {
    if (scope !== local.scope) return false;
    const targets = node.parent;
    if (targets?.kind === "Assign" || targets?.kind === "AnnAssign") return true;
    // Unpacking often leaves a part unused, but not all of them.
    return (targets?.kind === "Tuple" || targets?.kind === "List") && targets.elements.every(isUnreadCopy);
  });

  function isUnreadCopy(target: Expression): boolean {
    const variable = target.kind === "Name" ? model.scopes.variableOf(target) : null;
    return variable?.references.length === 0 && outerVariable(variable.name, local.scope, model) !== null;
  }
}

/** Nothing reads the local, unless to put things in a container that it has just made. */
export function isNeverUsed(local: Variable, model: SemanticModel): boolean {
  const { name, scope, bindings, references } = local;
  const isFilled = (node: Name): boolean => {
    const change = mutationOf(node, model)?.node;
    return change?.kind === "Subscript" || change?.parent?.kind === "ExpressionStatement";
  };
  const isFresh = (binding: Binding): boolean => {
    const value = valueGivenBy(binding);
    return value !== null && isEmptyContainer(value, model);
  };
  if (references.length > 0 && !(bindings.every(isFresh) && references.every(({ node }) => isFilled(node))))
    return false;
  // pandas finds `@name` in a query among the caller's locals.
  const isQueried = (node: Node): boolean =>
    (node.kind === "Constant" || node.kind === "FormattedString") && model.textOf(node).includes(`@${name}`);
  const isSpecial = isThrowaway(name) || /^__\w+__$/.test(name);
  return !isSpecial && reflectionsIn(scope, model).length === 0 && !descendants(scope.node).some(isQueried);
}

/** The function declares other variables of that scope, and this one is kept beside one of them. */
function isLeftOut(outer: Variable, { scope, bindings }: Variable): boolean {
  const blocks = new Set(bindings.map(({ node }) => statementOf(node)?.parent));
  const isSibling = ({ variable, node }: Binding): boolean =>
    variable.scope === outer.scope && blocks.has(statementOf(node)?.parent);
  return scope.bindings.some(isSibling) && outer.bindings.every(({ node }) => loopsAround(node).length === 0);
}

/** Tells a variable that the function is there to set from one that merely has the same name. */
function intentToSet(
  outer: Variable,
  local: Variable,
  definition: FunctionDef,
  model: SemanticModel,
): "sure" | "likely" | null {
  const values = local.bindings.map((binding) => valueGivenBy(binding) ?? statementOf(binding.node) ?? binding.node);
  // A call may be there for its effect, with the result left unused; any other value has no purpose but to be kept.
  const hasCall = values.some((value) => descendants(value).some(({ kind }) => kind === "Call" || kind === "Await"));
  const ownWrites = realWritesOf(outer, model).points;
  const isSetLaterByOwner = (ownWrites.at(-1)?.node.start ?? 0) > definition.end;
  const isModule = outer.scope.kind === "module";
  if ((hasCall && isSetLaterByOwner && !isModule) || values.every((value) => callsSetter(value, outer, model)))
    return null;

  const title = definition.name.id;
  const hasResult = returnedValuesOf(definition, model).length > 0;
  const isFlag = values.every(isLiteral);
  // The script keeps its own count under this name, and the function has a result of its own.
  const isScriptVariable = isModule && isSetLaterByOwner && outer.bindings.every((one) => isInOwnFrame(one, outer));
  const isScratch = isModule && [...outer.bindings, ...outer.references].every((one) => isInOwnFrame(one, outer));
  if ((isScriptVariable || isScratch) && hasResult && !isFlag) return null;

  const isItsJob = isLeftOut(outer, local) || (!hasResult && isNamedFor(title, local.name));
  const isShort = definition.body.filter((statement) => !isDocstring(statement)).length <= 2;
  if (isSlot(outer, model) && !isSetting(outer)) {
    const isNeverSet =
      ownWrites.length === 0 &&
      outer.bindings.every((one) => isInOwnFrame(one, outer)) &&
      !outer.references.some(({ node }) => mutationOf(node, model));
    // `result = None` at the top of a long function is often what is left of a local.
    const isReset = local.bindings
      .map(valueGivenBy)
      .every((value) => value && (literalOf(value)?.truth === false || isEmptyContainer(value, model)));
    // So is a reset beside other work, which the functions that do declare the variable have done without.
    const isAside = !isNeverSet && ownNodesOf(definition, model).some(({ kind }) => kind === "Call");
    const isLeftover = isReset && (isAside || (!isShort && !looksLikeSetter(title)));
    return isItsJob || isNeverSet || !(hasCall || isScriptVariable || isLeftover) ? "sure" : "likely";
  }
  if (looksSelfContained(title)) return null;
  if (isItsJob) return "sure";
  if (hasResult) return null;
  if (!hasCall && isShort) return "sure";
  return looksLikeSetter(title) || (!hasCall && !isModule) ? "likely" : null;
}

/** `model = load_model()`, where `load_model` has already set the outer `model`. */
function callsSetter(value: Node, outer: Variable, model: SemanticModel): boolean {
  const call = value.kind === "Await" ? value.value : value;
  const callee = call.kind === "Call" && call.callee.kind === "Name" ? resolveCallee(model, call.callee) : null;
  return outer.bindings.some(({ scope }) => scope.node === callee?.node);
}

/** All but the resets to a blank, after which the variable waits for the function again. */
const realWritesOf = memoized((outer: Variable, model: SemanticModel): PointSet => {
  const real = outer.bindings.filter((binding) => {
    const value = valueGivenBy(binding);
    return !value || !isPlaceholder(value, model);
  });
  return new PointSet(real.flatMap(({ node }) => model.flowOf(outer.scope).pointsOf(node, "bind")));
});

/** A read of `outer` that could follow a call of the function, with no assignment of its own in between. */
function readAfter(definition: FunctionDef, outer: Variable, model: SemanticModel): Name | null {
  const elsewhere = outer.references.find(
    (read) =>
      !isInOwnFrame(read, outer) &&
      !contains(definition, read.node) &&
      !bindingsIn(model, outer, frameOf(read.scope)).some((own) => own.node.start < read.node.start && !isStep(own)),
  );
  if (elsewhere) return elsewhere.node;

  // The function can run from where it, or whatever holds it, is defined or mentioned in the outer variable's frame.
  const frame = frameOf(outer.scope);
  const holder = [definition, ...ancestors(definition)].findLast(
    (node) => (node.kind === "FunctionDef" || node.kind === "ClassDef") && node !== frame && contains(frame, node),
  );
  if (holder?.kind !== "FunctionDef" && holder?.kind !== "ClassDef") return null;
  const named = model.scopes.variableOf(holder.name)?.references ?? [];
  const flow = model.flowOf(outer.scope);
  const { reads } = pointsOfVariable(outer, model);
  const isCalledIndirectly = named.some(({ scope }) => frameOf(scope) !== frame);
  const from = [holder, ...named.map(({ node }) => node)].flatMap((node) => flow.pointsOf(node));
  const read = flow.nearest(from, reads, {
    avoiding: isCalledIndirectly ? PointSet.EMPTY : realWritesOf(outer, model),
  })?.node;
  return read?.kind === "Name" ? read : null;
}
