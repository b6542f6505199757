/** What one change to a class's container says about how it is used. */
import { LOCKS } from "../../knowledge/libraries/fields.js";
import type { ClassDef, Expression, Node } from "../../python/ast.js";
import { ancestors, dottedName } from "../../python/tree.js";
import { callsOf } from "../../semantic/calls/resolve.js";
import { isParameter } from "../../semantic/flow/bindings.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesOf, classVariable, receiverOf } from "../../semantic/scopes/classes.js";
import {
  assignedValue,
  callGiven,
  lastName,
  loopsAround,
  methodCallOn,
  namesIn,
  writerOf,
} from "../../semantic/syntax.js";
import { isLiteral, valueGivenBy } from "../../semantic/values/expressions.js";
import { containerMadeBy } from "../../semantic/values/mutation.js";
import { type Change, isProbe, siteOf } from "../containers/sharing.js";
import type { ClassAttribute } from "./attributes.js";

/** `self`, or a weak reference to it, is what goes in. */
export function storesSelf({ model, node }: Change): boolean {
  const own = siteOf(node);
  // `groups.setdefault(name, []).append(self)`.
  const site = methodCallOn(own)?.call ?? own;
  return namesIn(site).some((name) => {
    const call = callGiven(name);
    const isStored = call
      ? call === site || /^weakref\./.test(model.qualifiedName(call.callee) ?? "")
      : name.parent?.kind !== "Attribute";
    return isStored && receiverOf(name, model) !== null;
  });
}

/** `self.hits[self.address] = ...`. */
export function isKeyedByInstance({ model, node: { node } }: Change): boolean {
  const key = node.kind === "Subscript" && node.index.kind === "Attribute" ? node.index : null;
  const owner = key && receiverOf(key.object, model)?.owner;
  if (!owner) return false;
  const writes = attributesOf(key.attribute, [owner], model).filter(writerOf);
  const isInherited = owner.arguments.length > 0 && !classVariable(key.attribute, owner, model);
  return writes.length > 0 ? writes.every((write) => isInInitializer(write, model)) : isInherited;
}

export function isUnderClassLock({ holder }: Change, owner: ClassDef, model: SemanticModel): boolean {
  const managers = [...ancestors(holder)].flatMap((outer) => (outer.kind === "With" ? outer.items : []));
  return managers.some(({ manager }) => {
    const [binding] = classVariable(lastName(manager), owner, model)?.bindings ?? [];
    const lock = binding && valueGivenBy(binding);
    return lock?.kind === "Call" && LOCKS.has(model.qualifiedName(lock.callee) ?? "");
  });
}

export function isInInitializer(node: Node, model: SemanticModel): boolean {
  const frame = model.frameAround(node);
  return frame.kind === "FunctionDef" && frame.name.id === "__init__";
}

export function isAtBirth({ model, holder }: Change): boolean {
  const calls = isInInitializer(holder, model) ? [holder] : callsOf(model, model.frameAround(holder));
  return calls.length > 0 && calls.every((call) => isInInitializer(call, model) && conditionsOf(call).length === 0);
}

/** What goes in, if putting it in twice is as good as once: not by `append` or `+=`. */
function entriesSetBy(node: Node): Expression[] | null {
  if (node.kind === "Subscript") return node.parent?.kind === "Assign" ? [node.index, node.parent.value] : null;
  if (node.kind !== "Call" || !/^(add|update|setdefault)$/.test(lastName(node.callee))) return null;
  const given = node.arguments.map(({ value }) => value);
  // `index.setdefault(word, set()).add(page)`.
  const chained = methodCallOn(node)?.call;
  const more = chained ? entriesSetBy(chained) : [];
  return more && [...given, ...more];
}

/** Entries set from nothing that an argument could change. */
export function isAlikeForAll({ model, node, holder }: Change): boolean {
  const entries = entriesSetBy(node.node);
  if (!entries) return false;
  const sources = new Set<Node>([...entries, ...conditionsOf(holder).map(({ test }) => test)]);
  for (const source of sources)
    for (const name of namesIn(source)) {
      const method = receiverOf(name, model);
      const member = method && name.parent?.kind === "Attribute" ? name.parent.attribute : null;
      const variable = model.scopes.variableOf(name);
      const targets =
        method && member
          ? attributesOf(member, [method.owner], model).filter(writerOf)
          : variable?.scope.kind === "module"
            ? []
            : (variable?.bindings.map(({ node }) => node) ?? []);
      const declared = method && member ? classVariable(member, method.owner, model)?.bindings[0] : undefined;
      if (member && targets.length === 0 && (!declared || declared.kind === "function")) return false;
      for (const target of targets) {
        const origin = originOf(target);
        if (!origin) return false;
        sources.add(origin);
      }
    }
  // A new object for each instance would replace that of the one before.
  return ![...sources].some((source) => source.kind === "Call" && /^[A-Z]/.test(lastName(source.callee)));
}

function originOf(target: Expression): Node | null {
  const writer = writerOf(target);
  if (writer?.kind === "For" || writer?.kind === "ForClause") return writer.iterable;
  return writer?.kind === "WithItem" ? writer.manager : assignedValue(target);
}

export function isComputedEntry({ node: { node, isNested } }: Change): boolean {
  return !isNested && node.kind === "Subscript" && node.parent?.kind === "Assign" && !isLiteral(node.index);
}

export function fillsWhatIsMissing({ model, holder }: Change, uses: ClassAttribute["uses"]): boolean {
  return uses.some((use) => isProbe(use) && use.model.frameAround(use.node) === model.frameAround(holder));
}

/** `table[id(x)]`, `table[type(x)]` or `table[x.__class__]`. */
export function isKeyedByIdentity({ node: { node } }: Change): boolean {
  const key =
    node.kind === "Subscript"
      ? node.index
      : node.kind === "Call" && lastName(node.callee) === "add"
        ? node.arguments[0]?.value
        : null;
  return key?.kind === "Call"
    ? ["id", "type"].includes(dottedName(key.callee) ?? "")
    : key?.kind === "Attribute" && key.attribute === "__class__";
}

/** A method overwrites a known entry with something that it works out: no constant, and nothing that it is given. */
export function onlyRefreshes({ model, node: { node }, holder }: Change, startsFilled: boolean): boolean {
  if (node.kind !== "Subscript" || !(startsFilled || isLiteral(node.index))) return false;
  const value = assignedValue(node);
  if (!value || isLiteral(value) || isInInitializer(holder, model)) return false;
  return !namesIn(value).some((name) => isParameter(name, model) && !receiverOf(name, model));
}

export function onlyTidies({ node: { node } }: Change): boolean {
  return node.parent?.kind === "Delete" || (node.kind === "Call" && lastName(node.callee) === "setdefault");
}

/** `engine = self.engines.setdefault(url, connect(url))`. */
export function takesFirstMade({ model, node: { node } }: Change): boolean {
  const made = node.kind === "Call" && lastName(node.callee) === "setdefault" ? node.arguments[1]?.value : undefined;
  return made?.kind === "Call" && !containerMadeBy(made, model) && node.parent?.kind !== "ExpressionStatement";
}

/** One item from each instance, as it is made. */
export function enrols({ model, node: { node } }: Change): boolean {
  const addsOne = node.kind === "Call" && /^(append|add)$/.test(lastName(node.callee));
  return addsOne && isInInitializer(node, model) && loopsAround(node).length === 0;
}
