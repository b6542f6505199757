import { isBuiltin } from "../../knowledge/builtins.js";
import type { Name } from "../../python/ast.js";
import { exposedReads, unboundRead } from "../../semantic/flow/reaching.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Variable } from "../../semantic/scopes/scope.js";
import { hasUnseenBindings, isObscured } from "../../semantic/scopes/visibility.js";
import { loopsAround, repeats, writerOf } from "../../semantic/syntax.js";
import { leaksOf } from "../leaked-loop-variable/leaks.js";
import { proofOfMisuse } from "../shadowed-call/masking.js";
import { defineRule } from "../rule.js";
import { hiddenVariable } from "./doubts.js";
import { fixFor } from "./fix.js";
import { isErrorIgnored, isProbed } from "../probes.js";
import { type Suspect, suspectAt } from "./suspects.js";
import { isTypeOnly, typeOnlyReads } from "./type-checking.js";
import { wordingOf } from "./wording.js";

export const maybeUnbound = defineRule({
  name: "maybe-unbound",
  severity: "warning",
  summary: "A name is read on a path that never gave it a value.",
  explanation: `A variable has a value only once a line that sets it has run. A branch that skips that line, or an \
\`except\` that carries on after it failed, leaves the name without one, and reading it raises \`UnboundLocalError\`. In a \
loop the read may instead get the previous pass's value, with no error at all. \`del\` and the end of \`except ... as\` \
also remove a name. Set the name on every path, or leave before it is read.`,
  wrong: `def total(lines, log):
    result = 0
    for line in lines:
        try:
            amount = float(line)
        except ValueError:
            log("not a number", line)
        result += amount
    return result
`,
  right: `def total(lines, log):
    result = 0
    for line in lines:
        try:
            amount = float(line)
        except ValueError:
            log("not a number", line)
            continue
        result += amount
    return result
`,
  quietOn: [
    "a path that cannot be taken: a repeated or negated test, a flag set beside the binding, a first pass that binds",
    "a branch that ends in `exit`, `abort`, `assert False` or a helper that always raises",
    "a name that the code probes with `except NameError` or `in locals()`",
    "(`possible`) a loop that may not run, a chain of cases with no `else`, or a call that has no reason to fail",
    "(`possible`) a value that one arm of a loop sets for later passes to read in another",
    "(`possible`) a check that a value is there, where nothing in sight can leave it out, or a test of a variable that was tested before",
    "(`possible`) a handler that sets other values, unless what fails is I/O, an `await` or a `raise`",
    "(`possible`) a read behind another test or in a `try` of its own, and most paths in test files",
  ],
  aliases: [
    "E0606",
    "possibly-used-before-assignment",
    "E0601",
    "used-before-assignment",
    "W0631",
    "undefined-loop-variable",
    "F821",
    "reportPossiblyUnbound",
    "reportPossiblyUnboundVariable",
    "reportUnboundVariable",
    "possibly-undefined",
    "possibly-unresolved-reference",
  ],

  *check(scope, model) {
    yield* typeOnlyReads(scope, model);
    if (scope.kind !== "function" && scope.kind !== "module") return;
    for (const variable of scope.variables.values()) {
      const suspects = suspectsOf(variable, model);
      for (const [index, suspect] of suspects.entries()) {
        const { read, doubt } = suspect;
        if (doubt) model.note(read, doubt);
        yield {
          at: read,
          names: [read.id],
          confidence: doubt ? "possible" : "likely",
          ...wordingOf(model, suspect),
          fix: doubt || index > 0 ? null : fixFor(model, suspect),
          // One branch may leave many names unset, and one name may be read many times.
          mistake: String(suspects[0]?.detour.statement.start),
        };
      }
    }
  },
});

/** Each costs a few searches, and the first few say all that there is to say. */
const MOST_READS = 8;

/** Those to be posted, or else the first that is in doubt. */
function suspectsOf(variable: Variable, model: SemanticModel): Suspect[] {
  const { name, scope } = variable;
  const reads = exposedReads(variable, model);
  // At the top level a builtin fills in; in a function, `unbound-local` has the reads that always fail.
  if (reads.length === 0 || (scope.kind === "module" ? isBuiltin(name) : unboundRead(variable, model))) return [];
  if (hasUnseenBindings(scope, model) || isTypeOnly(variable, model)) return [];
  // Whether `any((found := x) for x in xs)` has bound it depends on what `any` does.
  if (variable.bindings.some((binding) => binding.scope.kind === "comprehension")) return [];
  if (isProbed(variable, model)) {
    for (const read of reads) model.note(read, "the code asks whether the name exists");
    return [];
  }
  // Nobody means to hide the module's own import, whatever becomes of the error.
  const mayBeMeant = hiddenVariable(model, variable) === null;
  const suspects = reads
    .filter(
      (read) =>
        !(mayBeMeant && isErrorIgnored(read)) &&
        !isLeakedIntoLoop(variable, read) &&
        !isReportedElsewhere(variable, read, model),
    )
    .slice(0, MOST_READS)
    .flatMap((read) => suspectAt(model, variable, read) ?? []);
  if (suspects.length === 0 || isObscured(name, scope.node, model)) return [];
  const sure = suspects.filter(({ doubt }) => doubt === null);
  return sure.length > 0 ? sure : suspects.slice(0, 1);
}

/** The value that it does have is the wrong one too, which says more. */
function isReportedElsewhere(variable: Variable, read: Name, model: SemanticModel): boolean {
  const reference = variable.ownReferences.find(({ node }) => node === read);
  const isMisused = reference !== undefined && proofOfMisuse(reference, variable, model) !== null;
  return isMisused || leaksOf(variable, model).some((leak) => leak.read === read);
}

/** A finished loop's variable, read in a later loop, is for `leaked-loop-variable`. */
function isLeakedIntoLoop({ bindings }: Variable, read: Name): boolean {
  return bindings.some(({ node }) => {
    const loop = writerOf(node);
    return loop?.kind === "For" && loop.end <= read.start && loopsAround(read).some((later) => !repeats(later, loop));
  });
}
