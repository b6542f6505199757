import { isNamedAsTests } from "../../knowledge/naming/failures.js";
import type { Expression, FunctionDef, Parameter } from "../../python/ast.js";
import type { SemanticModel } from "../../semantic/model.js";
import type { Scope } from "../../semantic/scopes/scope.js";
import { isObscured } from "../../semantic/scopes/visibility.js";
import { containerMadeBy } from "../../semantic/values/mutation.js";
import { isCheapToRepeat } from "../containers/instances.js";
import { kindOf, placeOf } from "../containers/wording.js";
import { code, defineRule, type Report } from "../rule.js";
import { sharingOf } from "./changes.js";
import { changingCallIn } from "./changing-values.js";
import { sharedFields } from "./fields.js";
import { guardDefaults } from "./fix.js";
import {
  guessAboutSharing,
  isAlwaysGiven,
  isStartTime,
  isUsedAsStatic,
  mayBeOnePerRun,
  readsOf,
  recursesOnDefault,
} from "./intent.js";

export const mutableDefault = defineRule({
  name: "mutable-default",
  severity: "warning",
  summary: "A default that is evaluated once is used as if each call had a fresh one.",
  explanation: `A default value is computed once, when the \`def\` runs, and every call that omits the argument gets \
that same object. What one call adds to a default list, dict, set or instance is still there in the next, and a default \
that reads the clock or draws a random value stays at its first result. Use \`None\` as the default, and make the value \
in the body. The fields of dataclasses, attrs, pydantic, Django and SQLAlchemy have the same trap: give them a function.`,
  wrong: `def validate(form, errors=[]):
    if "email" not in form:
        errors.append("email")
    return errors
`,
  right: `def validate(form, errors=None):
    if errors is None:
        errors = []
    if "email" not in form:
        errors.append("email")
    return errors
`,
  quietOn: [
    "a default that is only read, or is copied before it is changed",
    "a change behind a test that the empty default fails",
    "the same constant written by every call, or (`possible`) an entry that no other argument has a say in",
    "(`possible`) an instance that is only written to, such as a logger, and any default in a test file",
    "a default that is used as a cache, a counter, a first-call flag or a note for the next call",
  ],
  aliases: ["B006", "B008", "RUF008", "RUF009", "W0102", "dangerous-default-value"],

  *check(scope, model) {
    const { node, kind } = scope;
    if (kind === "class" && node.kind === "ClassDef") yield* sharedFields(node, model);
    if (kind !== "function" || node.kind !== "FunctionDef") return;

    const found = node.parameters.items.flatMap((parameter) => {
      const value = parameter.default;
      if (!value || isObscured(parameter.name.id, node, model)) return [];
      const verdict = frozenValue(parameter, value, node, model) ?? sharedObject(parameter, value, node, model);
      if (!verdict) return [];
      const { doubt: own, ...report } = verdict;
      const doubt = own ?? doubtAboutCalls(parameter, node, scope, model);
      if (doubt) model.note(parameter, doubt);
      return { parameter, ...report, confidence: doubt ? ("possible" as const) : report.confidence };
    });
    if (found.length === 0) return;
    // Where the default may be meant to last, a fix would break it.
    const sure = found
      .filter(({ confidence, parameter }) => confidence === "certain" && !recursesOnDefault(parameter, node, model))
      .map(({ parameter }) => parameter);
    const { mended, fix } = guardDefaults(node, sure, model);
    for (const { parameter, ...report } of found)
      yield {
        ...report,
        at: parameter,
        names: [parameter.name.id],
        fix: mended.includes(parameter) ? fix : null,
        mistake: String(node.start),
      };
  },
});

type Verdict = Pick<Report, "confidence" | "consequence" | "evidence" | "related"> & { doubt: string | null };

function doubtAboutCalls(
  parameter: Parameter,
  definition: FunctionDef,
  scope: Scope,
  model: SemanticModel,
): string | null {
  if (isNamedAsTests(model.path)) return "in a test, any value will mostly do";
  if (isNested(scope)) return "the default is made anew whenever the outer function runs";
  return isAlwaysGiven(parameter, definition, model) ? "every call of this private function gives the argument" : null;
}

function isNested({ parent }: Scope): boolean {
  return parent !== null && (parent.kind === "function" || (parent.kind === "annotation" && isNested(parent)));
}

function sharedObject(
  { name }: Parameter,
  value: Expression,
  definition: FunctionDef,
  model: SemanticModel,
): Verdict | null {
  const sharing = sharingOf(name, value, model);
  if (!sharing) return null;
  if (isUsedAsStatic(name, value, model)) return model.note(name, "the default is used as a static variable");

  const { change, store } = sharing;
  const kind = kindOf(value, model);
  const [kept, changed] = [store && placeOf(store, model), change && placeOf(change, model)];
  const facts = [kept && `${kept.text} keeps it`, changed && `${changed.text} changes it`].filter(Boolean);
  return {
    // An instance that is costly to make, such as a client, may be shared to save that cost.
    confidence: containerMadeBy(value, model) || isCheapToRepeat(value, model) ? "certain" : "likely",
    doubt: sharing.doubt ?? guessAboutSharing(name, definition, model),
    consequence:
      store && definition.name.id === "__init__"
        ? `Any objects that are not given ${code(name.id)} will share one ${kind}.`
        : `If two calls leave out ${code(name.id)}, the second gets the ${kind} as the first left it.`,
    evidence: `The default ${kind} is made once, when ${code(definition.name.id)} is defined; ${facts.join(", and ")}.`,
    related: [...(kept?.related("kept here") ?? []), ...(changed?.related("changed here") ?? [])],
  };
}

function frozenValue(
  { name }: Parameter,
  value: Expression,
  definition: FunctionDef,
  model: SemanticModel,
): Verdict | null {
  const call = changingCallIn(value, model);
  if (!call || readsOf(name, model).length === 0) return null;
  return {
    confidence: mayBeOnePerRun(name, value) ? "likely" : "certain",
    doubt: isStartTime(name, call, definition, model) ? "it is named like the time at which the program began" : null,
    consequence: `Any calls that leave out ${code(name.id)} will all get the same value.`,
    evidence: `${code(model.textOf(call))} runs once, when ${code(definition.name.id)} is defined, and not at each call.`,
    related: [],
  };
}
