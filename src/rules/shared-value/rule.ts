import type { Node } from "../../python/ast.js";
import { descendants } from "../../python/tree.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Scope } from "../../semantic/scopes/scope.js";
import { ownNodesOf } from "../../semantic/syntax.js";
import { isCheapToRepeat } from "../containers/instances.js";
import { kindOf, placeOf } from "../containers/wording.js";
import { code, defineRule, type Report } from "../rule.js";
import { makeEach } from "./fix.js";
import { refilledRecords } from "./record.js";
import { changeToItem, repetitionAt } from "./repeated.js";

export const sharedValue = defineRule({
  name: "shared-value",
  severity: "warning",
  summary: "One object fills many slots of a list or dict, and is changed as if each slot had its own.",
  explanation: `Putting an object into a list or dict does not copy it. \`[[]] * 3\` is one list three times, and \
\`dict.fromkeys(keys, [])\` gives every key the same one, so a change through one slot shows in all. The same goes for a \
record that is made before a loop, then filled and appended on each pass: every entry ends up with the last pass's \
values. Make a new object for each slot, in a comprehension or inside the loop.`,
  wrong: `def deal(cards, players):
    hands = [[]] * players
    for turn, card in enumerate(cards):
        hands[turn % players].append(card)
    return hands
`,
  right: `def deal(cards, players):
    hands = [[] for _ in range(players)]
    for turn, card in enumerate(cards):
        hands[turn % players].append(card)
    return hands
`,
  quietOn: [
    "placeholders that are replaced slot by slot",
    "a repeated value that is only read, or copied into an array",
    "a record that is copied, serialised or yielded on each pass",
    "one growing list that is stored again in the same place",
    "(`possible`) a name that is repeated, as in `[options] * count`",
  ],
  aliases: ["RUF024", "WPS435"],

  *check(scope, model) {
    if (scope.kind !== "function" && scope.kind !== "module") return;
    yield* repeatedItems(scope, model);
    yield* storedRecords(scope, model);
  },
});

function* repeatedItems({ node: frame }: Scope, model: SemanticModel): Generator<Report> {
  const isOwn = ({ kind }: Node): boolean => kind !== "FunctionDef" && kind !== "ClassDef" && kind !== "Lambda";
  for (const node of frame.kind === "FunctionDef" ? ownNodesOf(frame, model) : descendants(frame, isOwn)) {
    const repetition = repetitionAt(node, model);
    const change = repetition && changeToItem(repetition, model);
    if (!change) continue;
    const { form, item } = repetition;
    const kind = kindOf(item, model);
    const site = placeOf(change, model);
    // Whoever repeats a name knows that it is one object. One that is costly to make may be shared on purpose too.
    const confidence =
      change.isDoubtful || item.kind === "Name" ? "possible" : isCheapToRepeat(item, model) ? "certain" : "likely";
    yield {
      at: node,
      names: [],
      confidence,
      consequence: `Every ${form === "list" ? "item of this list is" : "key of this dict gets"} the same ${kind}, so changing one changes all.`,
      evidence: `${form === "list" ? "`*`" : "`fromkeys`"} repeats ${code(model.textOf(item))} without copying it, and ${site.text} changes it in place.`,
      related: site.related("changed for all here"),
      fix: confidence === "certain" ? makeEach(repetition, model) : null,
    };
  }
}

function* storedRecords(scope: Scope, model: SemanticModel): Generator<Report> {
  for (const variable of scope.variables.values())
    for (const { stored, container, overwrite, loop, isDoubtful } of refilledRecords(variable, model)) {
      const name = code(stored.id);
      yield {
        at: stored,
        names: [stored.id],
        confidence: isDoubtful ? "possible" : "likely",
        consequence: `Every entry that this loop puts in ${code(model.textOf(container))} is the same ${name}, with the last values written to it.`,
        evidence: `${name} is made before the loop on line ${model.lineOf(loop)} and stored without a copy, so ${code(model.textOf(overwrite))} on line ${model.lineOf(overwrite)} changes the earlier entries too. Make it inside the loop, or store a copy.`,
        related: [{ at: overwrite, label: "overwritten here" }],
        fix: null,
        mistake: `${stored.id} ${loop.start}`,
      };
    }
}
