import type { FunctionDef } from "../../python/ast.js";
import { canRun } from "../../semantic/flow/paths.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Binding, Scope } from "../../semantic/scopes/scope.js";
import { valueGivenBy } from "../../semantic/values/expressions.js";
import { declare, keywordFor } from "../declarations/fix.js";
import { misdeclaredIn } from "../declarations/misdeclared.js";
import { undeclaredIn } from "../declarations/undeclared.js";
import { code, defineRule, type Report } from "../rule.js";
import { futileRebinding, snapshotWritesIn } from "./dead-stores.js";
import { missedAttributesIn } from "./missed-attributes.js";

export const lostWrite = defineRule({
  name: "lost-write",
  severity: "warning",
  summary: "An assignment cannot reach the variable it was meant for.",
  explanation: `Assigning to a name inside a function makes a new local variable, unless the name is declared \
\`nonlocal\` or \`global\`. The outer variable keeps its value, and no error is raised. The same goes for a parameter: \
rebinding it does not touch the caller's variable. Nor can a function's variables be set through \`locals()\` or \
\`exec\`, which work on a copy. In a method, a bare name never sets an attribute. Declare the name, return the new value, or change the object in place.`,
  wrong: `def copy_all(files, dialog):
    cancelled = False

    def cancel():
        cancelled = True

    dialog.on_cancel(cancel)
    for file in files:
        if not cancelled:
            file.copy()
`,
  right: `def copy_all(files, dialog):
    cancelled = False

    def cancel():
        nonlocal cancelled
        cancelled = True

    dialog.on_cancel(cancel)
    for file in files:
        if not cancelled:
            file.copy()
`,
  quietOn: [
    "a working variable that the function goes on to use, though an outer one has its name",
    "an unused result of a call, where the outer code sets its own variable",
    "a parameter that is changed in place or returned, or is rebound in a stub",
    "a write to `locals()` in a class body, or under a key that no variable has",
  ],
  aliases: ["F841", "W0612", "unused-variable", "W0621", "redefined-outer-name"],

  *check(scope, model) {
    if (scope.kind !== "function" || scope.node.kind !== "FunctionDef") return;
    yield* writesToNewLocals(scope, scope.node, model);
    yield* writesToStrayGlobals(scope, model);
    yield* writesBesideAttributes(scope, scope.node, model);
    yield* writesToSnapshots(scope, model);
    yield* writesToParameters(scope, scope.node, model);
  },
});

function* writesToNewLocals(scope: Scope, definition: FunctionDef, model: SemanticModel): Generator<Report> {
  for (const { local, outer, staleRead, isSure } of undeclaredIn(scope, model).values()) {
    const write = local.bindings[0]?.node;
    if (!staleRead || !write) continue;
    if (!canRun(model, write)) {
      model.note(write, "this code cannot run");
      continue;
    }
    const name = code(write.id);
    const isRead = staleRead.context === "load";
    yield {
      at: write,
      names: [write.id],
      confidence: isSure ? "certain" : "likely",
      consequence: `This does not change the ${name} that line ${model.lineOf(staleRead)} ${isRead ? "reads" : "sets"}.`,
      evidence: `Without ${code(`${keywordFor(outer)} ${write.id}`)}, the assignment makes a new variable inside ${code(definition.name.id)}, which is gone when that returns.`,
      related: [{ at: staleRead, label: isRead ? "still has the old value here" : "keeps this value" }],
      fix: declare(local, model),
      mistake: String(definition.start),
    };
  }
}

function* writesToStrayGlobals(scope: Scope, model: SemanticModel): Generator<Report> {
  for (const { declared, lost } of misdeclaredIn(scope, model)) {
    if (!lost) continue;
    yield {
      at: lost.write,
      names: [declared.id],
      confidence: "likely",
      consequence: `This does not change the ${code(declared.id)} that line ${model.lineOf(lost.staleRead)} reads.`,
      evidence: `\`global\` on line ${model.lineOf(declared)} makes it set a variable of the module, which nothing in this file reads. A variable of the function around this one is reached with \`nonlocal\`.`,
      related: [{ at: lost.staleRead, label: "still has the old value here" }],
      fix: null,
    };
  }
}

function* writesBesideAttributes(scope: Scope, definition: FunctionDef, model: SemanticModel): Generator<Report> {
  for (const { write, staleRead } of missedAttributesIn(scope, model)) {
    const attribute = code(model.textOf(staleRead));
    yield {
      at: write,
      names: [write.id],
      confidence: "likely",
      consequence: `This does not change the ${attribute} that line ${model.lineOf(staleRead)} reads.`,
      evidence: `A bare ${code(write.id)} is a new variable inside ${code(definition.name.id)}, and nothing else in this file changes ${attribute} from the value that it starts with.`,
      related: [{ at: staleRead, label: "still has its first value here" }],
      fix: null,
    };
  }
}

function* writesToSnapshots(scope: Scope, model: SemanticModel): Generator<Report> {
  for (const { at, name, read } of snapshotWritesIn(scope, model)) {
    yield {
      at,
      names: name === null ? [] : [name],
      confidence: name === null ? "likely" : "certain",
      consequence: `This does not set ${name === null ? "any variable of the function" : code(name)}.`,
      evidence: `In a function, ${code(model.textOf(at))} writes to a copy of the variables, which line ${model.lineOf(read)} does not look at.`,
      related: [{ at: read, label: "read without the change here" }],
      fix: null,
    };
  }
}

function* writesToParameters(scope: Scope, definition: FunctionDef, model: SemanticModel): Generator<Report> {
  const rebinding = futileRebinding(scope, definition, model);
  if (!rebinding) return;
  const { id } = rebinding.node;
  const value = valueGivenBy(rebinding);
  const kept =
    value?.kind === "BooleanOperation" && value.operator === "or"
      ? value.operands[0]
      : value?.kind === "Conditional"
        ? value.whenTrue
        : null;
  const onlyFillsDefault = kept?.kind === "Name" || hasDefault(rebinding);
  yield {
    at: rebinding.node,
    names: [id],
    confidence: onlyFillsDefault ? "possible" : "likely",
    consequence: `Calling ${code(definition.name.id)} changes nothing.`,
    evidence: `All it does is give its own ${code(id)} a new value, which leaves the caller's object as it was. Return the new value, or change the object in place.`,
    related: [],
    fix: null,
  };
}

function hasDefault({ variable }: Binding): boolean {
  const parameter = variable.bindings[0]?.node.parent;
  return parameter?.kind === "Parameter" && parameter.default !== null;
}
