/** A loop overwrites a value that was set before it and is needed again, after the loop or on its next pass. */
import { isDataAttribute } from "../../knowledge/data-attributes.js";
import { looksLikeText } from "../../knowledge/naming/plain-values.js";
import { nameSet } from "../../knowledge/words.js";
import type { Expression, For, Name, Node } from "../../python/ast.js";
import { dottedName, statementOf } from "../../python/tree.js";
import { isUpdate } from "../../semantic/flow/bindings.js";
import { conditionsOf, isTested } from "../../semantic/flow/conditions.js";
import { findFirst, reaching, readsReachedBy } from "../../semantic/flow/reaching.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Reference, Variable } from "../../semantic/scopes/scope.js";
import { readsWithin } from "../../semantic/scopes/visibility.js";
import { hasBreak, lastName, loopsAround, namesIn, repeats } from "../../semantic/syntax.js";
import { isDisplay, isLiteral, isPlaceholder, valueGivenBy } from "../../semantic/values/expressions.js";
import { basesOfGrowingPath } from "./growing-paths.js";
import { getsValueOf, isUnder, MOST_OVERWRITES, wantsInner } from "./overwrites.js";

interface Clobber {
  /**
   * What shows that the read wants the earlier value.
   *
   *     target   def f(key):        for key in tags: ...                then `use(key)`
   *     reset    free = regions()   for d in disks: free = 0; ...       then `use(free)`
   *     member   rule = find()      for s in sources: rule.run(s); rule = rule.name
   *     path     folder = ...       for n in names: folder = join(folder, f"{n}.txt")
   */
  sign: "target" | "reset" | "member" | "path";
  earlier: Binding;
  binding: Binding;
  loop: For;
  read: Name;
}

export function* clobbersOf(variable: Variable, model: SemanticModel): Generator<Clobber> {
  const own = variable.bindings.filter(({ scope }) => scope === variable.scope);
  const reported = new Set<Name>();
  for (const binding of own.slice(1).slice(-MOST_OVERWRITES).reverse()) {
    const loops = loopsAround(binding.node).filter((loop) => loop.kind === "For");
    for (const loop of binding.kind === "for" ? loops.slice(0, 1) : loops) {
      const before = own.filter(({ node }) => node.start < loop.start);
      const clobber =
        binding.kind === "for" ? byTarget(binding, loop, before, model) : byAssignment(binding, loop, before, model);
      if (!clobber || reported.has(clobber.read)) continue;
      reported.add(clobber.read);
      yield clobber;
      break;
    }
  }
}

function byTarget(binding: Binding, loop: For, before: Binding[], model: SemanticModel): Clobber | null {
  const { variable } = binding;
  const isCount =
    loop.iterable.kind === "Call" &&
    model.qualifiedName(loop.iterable.callee) === "enumerate" &&
    namesIn(loop.target)[0] === binding.node;
  const isLeftOver = ({ node }: Binding): boolean => loopsAround(node).some((other) => !repeats(other, loop));
  const meaningful = before.filter(
    (one) => one.kind === "parameter" || (hasRealValue(one, model) && !isCount && !isLeftOver(one)),
  );
  // `for last in items: pass` is there to leave its variable behind.
  if (meaningful.length === 0 || hasBreak(loop) || loop.body.every(({ kind }) => kind === "Pass")) return null;
  const targetLoops = variable.bindings.flatMap(({ kind, node }) => (kind === "for" ? (statementOf(node) ?? []) : []));
  const reads = [...readsReachedBy([binding], model)].filter(
    (read) => !targetLoops.some((one) => isUnder(one, read)) && !wantsInner(read, loop),
  );
  if (reads.length === 0) return null;
  const earlier = reaching(model, variable, loop.iterable).bindings.find((one) => meaningful.includes(one));
  const read = earlier && findFirst(reads, (one) => getsValueOf(one, binding, model));
  if (!earlier || !read) return null;
  if (loop.target === binding.node && dottedName(loop.iterable) === variable.name)
    return model.note(read, "`for node in node` gives up the whole for its parts, in plain sight");
  if (read.parent?.kind === "Return")
    return model.note(read, "the earlier value stands in for the last item, if there is none");
  const isSaved = ({ node }: Reference): boolean =>
    node.start < loop.start &&
    node.parent?.kind === "Assign" &&
    node.parent.targets[0]?.kind === "Name" &&
    conditionsOf(node).length === 0;
  if (variable.references.some(isSaved)) return model.note(read, "the earlier value is saved under another name");
  if (isTested(read) || conditionsOf(loop).some(({ test }) => readsWithin(variable, test).length > 0))
    return model.note(read, "the code tests it, so the loop may be there to supply one");
  return { sign: "target", earlier, binding, loop, read };
}

/** Not a constant, a copy of another name or a sum, which prepare for the loop to leave its last item or count behind. */
function hasRealValue(binding: Binding, model: SemanticModel): boolean {
  const value = valueGivenBy(binding);
  if (!value || isPlaceholder(value, model) || namesIn(value).length === 0) return false;
  return !["FormattedString", "Name", "Operation"].includes(value.kind);
}

function byAssignment(binding: Binding, loop: For, before: Binding[], model: SemanticModel): Clobber | null {
  const value = valueGivenBy(binding);
  const earlier = before.at(-1);
  if (!value || !earlier) return null;
  const found = (sign: Clobber["sign"], wantsEarlier: (read: Name) => boolean): Clobber | null => {
    const within = sign === "reset" ? undefined : loop;
    const read = findFirst(
      readsReachedBy([binding], model),
      (one) => wantsEarlier(one) && getsValueOf(one, earlier, model) && getsValueOf(one, binding, model, within),
    );
    return read && { sign, earlier, binding, loop, read };
  };

  const bases = basesOfGrowingPath(binding, loop, model);
  if (bases.length > 0) return found("path", (read) => bases.includes(read));

  const old = valueGivenBy(earlier);
  const isReset = isLiteral(value) && old?.kind === "Call" && !isPlaceholder(old, model);
  if (isReset && isWorkingValue(binding, earlier, loop, model)) return found("reset", (read) => read.start > loop.end);

  const lacks = lacksMember(binding, value, model);
  const end = statementOf(binding.node)?.end ?? 0;
  if (!lacks || !(earlier.kind === "for" || earlier.kind === "parameter" || hasRealValue(earlier, model))) return null;
  if (conditionsOf(binding.node).some(({ test }) => repeats(loop, test) && asksForType(test, model)))
    return model.note(binding.node, "it is converted only while a test finds it unconverted");
  return found(
    "member",
    (read) =>
      repeats(loop, read) && read.start < end && read.parent?.kind === "Attribute" && lacks(read.parent.attribute),
  );
}

function asksForType(test: Node, model: SemanticModel): boolean {
  const asked = test.kind === "Call" && /^(hasattr|isinstance)$/.test(lastName(test.callee)) ? test.arguments[0] : null;
  const bindings = asked?.value.kind === "Name" ? model.scopes.variableOf(asked.value)?.bindings : null;
  return bindings?.some(({ node }) => conditionsOf(node).some((condition) => condition.test === test)) ?? false;
}

/** Each pass sets the variable and then uses it, and no pass gets the earlier value. */
function isWorkingValue({ variable, node }: Binding, earlier: Binding, loop: For, model: SemanticModel): boolean {
  const reads = readsWithin(variable, loop);
  const getsEarlier = (read: Name): boolean => reaching(model, variable, read).bindings.includes(earlier);
  return statementOf(node)?.parent === loop && reads.length > 0 && !reads.some(getsEarlier);
}

/** Tells the attributes that the value cannot have; null where too little is known of it. */
function lacksMember(binding: Binding, value: Expression, model: SemanticModel): ((member: string) => boolean) | null {
  const callee = value.kind === "Call" ? (model.qualifiedName(value.callee) ?? "") : "";
  if (isDisplay(value) || CONVERSIONS.has(callee) || (value.kind === "Attribute" && looksLikeText(value.attribute)))
    return (member) => !isDataAttribute(member);
  // An array's attributes are single words. A pandas object that goes through NumPy stays one, and has others.
  const isArray = callee.startsWith("numpy.") && !isUpdate(model, binding);
  return isArray ? (member) => /[a-z]_[a-z]/.test(member) && !member.startsWith("to_") : null;
}

const CONVERSIONS = nameSet("str int float bool len list dict set tuple sorted repr json.dumps");
