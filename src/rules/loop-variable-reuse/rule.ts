import { isThrowaway } from "../../knowledge/naming/throwaways.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Variable } from "../../semantic/scopes/scope.js";
import { isObscured } from "../../semantic/scopes/visibility.js";
import { code, defineRule, type Report } from "../rule.js";
import { clobbersOf } from "./clobbers.js";
import { renameInner } from "./fix.js";
import { harmfulOverwrites } from "./overwrites.js";

export const loopVariableReuse = defineRule({
  name: "loop-variable-reuse",
  severity: "warning",
  summary: "A loop or `with` overwrites a variable whose earlier value is still needed.",
  explanation: `A \`for\` or \`with\` statement has no scope of its own: its target is an ordinary variable of the \
function, and keeps its last value when the statement ends. If an inner one takes the name of an outer loop's variable, \
the rest of the outer body sees the inner value. The outer loop itself goes on as usual, so nothing fails; the results \
are just wrong. The same happens to a parameter that a loop takes as its variable, and to a value that one pass \
replaces and the next pass needs. Give the inner variable its own name.`,
  wrong: `def totals(teams):
    result = {}
    for name, players in teams.items():
        total = 0
        for name, score in players.items():
            total += score
        result[name] = total
    return result
`,
  right: `def totals(teams):
    result = {}
    for name, players in teams.items():
        total = 0
        for player, score in players.items():
            total += score
        result[name] = total
    return result
`,
  quietOn: [
    "a variable that is not read again after it is overwritten",
    "two loops that draw on one iterator",
    "a value that is refined, or carried from pass to pass, on purpose: `line = line.strip()`, `node = node.parent`",
    "a variable that is preset in order to keep the last item or the count",
    "(`possible`) a loop that takes the name of an ordinary local, whose last item is often what is wanted",
    "(`possible`) an inner loop with a `break`, which may be there to find the new value",
  ],
  aliases: ["PLW2901", "W2901", "redefined-loop-name", "B020", "W0621", "redefined-outer-name"],

  *check(scope, model) {
    for (const variable of scope.variables.values()) {
      if (variable.bindings.length < 2 || isThrowaway(variable.name)) continue;
      const nested = [...takenFromOuterLoops(variable, model)];
      yield* nested.length > 0 ? nested : takenFromEarlierCode(variable, model);
    }
  },
});

function* takenFromOuterLoops(variable: Variable, model: SemanticModel): Generator<Report> {
  for (const { binding, inner, outer, read, confidence } of harmfulOverwrites(variable, model)) {
    const name = code(read.id);
    const statement = inner.kind === "For" ? "loop" : "`with`";
    yield {
      at: binding.node,
      names: [read.id],
      confidence,
      consequence: `Line ${model.lineOf(read)} gets this ${name}, not the outer loop's.`,
      evidence: `This ${statement} and the loop on line ${model.lineOf(outer)} share one variable, so ${name} does not go back to the outer value when this ${statement} ends.`,
      related: [
        { at: outer.kind === "For" ? outer.target : outer.test, label: "the outer loop's variable" },
        { at: read, label: "read after it is overwritten" },
      ],
      fix: confidence === "certain" ? renameInner(binding, inner, model) : null,
      mistake: `${read.id} ${outer.start}`,
    };
  }
}

function* takenFromEarlierCode(variable: Variable, model: SemanticModel): Generator<Report> {
  for (const { sign, earlier, binding, loop, read } of clobbersOf(variable, model)) {
    if (isObscured(variable.name, variable.scope.node, model)) return;
    const name = code(read.id);
    const [readLine, loopLine] = [model.lineOf(read), model.lineOf(loop)];
    const original =
      earlier.kind === "parameter" ? "the one that was passed in" : `the one from line ${model.lineOf(earlier.node)}`;
    const onNextPass = `From the second pass of the loop on line ${loopLine}, line ${readLine} gets this ${name}, not ${original}.`;
    const afterLoop = `Line ${readLine} gets the ${name} that this loop leaves behind, not ${original}.`;
    const [consequence, evidence] = {
      target: [afterLoop, "A loop's variable is an ordinary variable, and keeps its last value when the loop ends."],
      reset: [afterLoop, `Each pass of the loop on line ${loopLine} uses the same name for a value of its own.`],
      member: [
        onNextPass,
        `The new value has no ${code(model.textOf(read.parent ?? read).slice(read.id.length))}, so that line fails.`,
      ],
      path: [onNextPass, "So each path is built on the one before, and not on the folder."],
    }[sign] as [string, string];
    yield {
      at: binding.node,
      names: [read.id],
      // Code that reuses a local of its own for a loop often wants the last item, or one that is as good.
      confidence: sign === "target" && earlier.kind !== "parameter" ? "possible" : "likely",
      consequence,
      evidence: `${evidence} Give this one another name.`,
      related: [
        { at: earlier.node, label: "the value that is overwritten" },
        { at: read, label: "read after it is overwritten" },
      ],
      fix: null,
      mistake: sign === "target" ? String(loop.start) : `${read.id} ${earlier.node.start}`,
    };
  }
}
