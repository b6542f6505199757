import { hasWord } from "../../knowledge/naming/name-words.js";
import { RUNNING_VALUE } from "../../knowledge/naming/sharing.js";
import type { Call, ClassDef, Node } from "../../python/ast.js";
import { contains, descendants } from "../../python/tree.js";
import { conditionsOf } from "../../semantic/flow/conditions.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesOf, classNamedBy, familyOf, methodOf } from "../../semantic/scopes/classes.js";
import type { Scope } from "../../semantic/scopes/scope.js";
import { callOf, loopsAround, ownNodesOf, writerOf } from "../../semantic/syntax.js";
import { dependsOnLoop } from "../../semantic/values/variation.js";
import { isReplaced } from "../containers/holders.js";
import { kindOf, placeOf } from "../containers/wording.js";
import { code, defineRule, type Report } from "../rule.js";
import { changedAttribute, howInstancesGetTheirOwn } from "./attributes.js";
import { moveToInit } from "./fix.js";
import {
  doubtAbout,
  doubtAboutTable,
  isPlainlyPerInstance,
  makesOwnContainers,
  purposeOf,
  whyHarmless,
} from "./intent.js";

export const sharedClassState = defineRule({
  name: "shared-class-state",
  severity: "warning",
  summary: "Data that belongs to one instance is kept on the class, where all instances share it.",
  explanation: `A class body runs once, so a list, dict or set made there is one object for all instances. \
\`self.items.append(x)\` and \`self.items += [x]\` find that object through the class and change it for everyone. \
Likewise, a value that \`__init__\` assigns to the class replaces that of every earlier instance. Create per-instance \
data in \`__init__\`, on \`self\`. Mark data that is meant to be shared with \`ClassVar\`.`,
  wrong: `class Basket:
    items = []

    def __init__(self, customer):
        self.customer = customer

    def add(self, item):
        self.items.append(item)
`,
  right: `class Basket:
    def __init__(self, customer):
        self.items = []
        self.customer = customer

    def add(self, item):
        self.items.append(item)
`,
  quietOn: [
    "an attribute that is marked `ClassVar`, or is used through the class",
    "a cache, a roll of the instances, or a pool under a lock of the class",
    "a table that every instance fills alike, or (`possible`) whose known entries a method works out afresh",
    "(`possible`) a dict that later methods fill under computed keys, where `__init__` sets everything else",
    "a default that a method or a base class replaces for each instance",
    "the fields of pydantic models, which copy their defaults",
  ],
  aliases: ["RUF012"],

  *check(scope, model) {
    const owner = scope.node;
    if (scope.kind !== "class" || owner.kind !== "ClassDef") return;
    yield* sharedContainers(scope, owner, model);
    yield* valuesStoredOnClass(scope, owner, model);
  },
});

function* sharedContainers(scope: Scope, owner: ClassDef, model: SemanticModel): Generator<Report> {
  const changed = [...scope.variables.values()].flatMap((variable) => changedAttribute(variable, owner, model) ?? []);
  const purposes = changed.map((attribute) => purposeOf(attribute, owner, model));
  const found = changed.flatMap((attribute, index) => {
    const excuse =
      purposes[index] ?? whyHarmless(attribute, owner, model) ?? howInstancesGetTheirOwn(attribute, owner, model);
    const doubt =
      excuse ?? doubtAbout(attribute, owner, model) ?? doubtAboutTable(attribute, owner, purposes.some(Boolean), model);
    if (doubt) model.note(attribute.statement, doubt);
    if (excuse) return [];
    return {
      attribute,
      confidence: doubt ? "possible" : isPlainlyPerInstance(attribute, owner, model) ? "certain" : "likely",
    } as const;
  });
  // Moving what is meant to be shared would end the sharing without a sound, and one such attribute may go with another.
  const isSure =
    found.length > 0 && found.every(({ confidence }) => confidence === "certain") && !makesOwnContainers(owner, model);
  const attributes = found.map(({ attribute }) => attribute);
  const { moved, fix } = isSure ? moveToInit(owner, attributes, model) : { moved: attributes, fix: null };
  for (const { attribute, confidence } of found) {
    const { statement, name, value, changes, mentions } = attribute;
    const site = placeOf(changes[0], model);
    const lack = mentions.some(isReplaced)
      ? "an instance gets its own on some paths only"
      : "no method gives an instance its own";
    yield {
      at: statement,
      names: [name],
      confidence,
      consequence: `All instances of ${code(owner.name.id)} share one ${code(name)} ${kindOf(value, model)}, so a change through one would show in the others.`,
      evidence: `It is made once, with the class; ${site.text} changes it, and ${lack}.`,
      related: site.related("changed for all instances here"),
      fix: moved.includes(attribute) ? fix : null,
      mistake: String(owner.start),
    };
  }
}

/** `Converter.rate = rate` in `__init__`, where instances are made in a loop. */
function* valuesStoredOnClass(scope: Scope, owner: ClassDef, model: SemanticModel): Generator<Report> {
  const method = scope.children.map((child) => methodOf(child, model)).find((one) => one?.node.name.id === "__init__");
  const waysToClass = [`${owner.name.id}.`, "type(", "__class__"];
  if (!method || !waysToClass.some((word) => model.module.deferred.mayName(method.node, word))) return;

  for (const statement of ownNodesOf(method.node, model)) {
    const target = statement.kind === "Assign" && statement.targets.length === 1 ? statement.targets[0] : null;
    if (statement.kind !== "Assign" || target?.kind !== "Attribute" || classNamedBy(target.object, model) !== owner)
      continue;
    const { attribute } = target;
    const isArgument = (node: Node): boolean => {
      const variable = node.kind === "Name" ? model.scopes.variableOf(node) : null;
      return (
        variable !== method.receiver &&
        variable?.bindings[0]?.kind === "parameter" &&
        variable.scope.node === method.node
      );
    };
    const uses = attributesOf(attribute, [...familyOf(owner, model), null], model);
    const isRunningValue = uses.some((use) => contains(statement.value, use)) || hasWord(attribute, RUNNING_VALUE);
    const read = uses.find((use) => !writerOf(use) && model.frameAround(use) !== method.node);
    const hasOwn = uses.some((use) => writerOf(use) && !classNamedBy(use.object, model));
    if (
      !read ||
      hasOwn ||
      isRunningValue ||
      conditionsOf(statement).length > 0 ||
      !descendants(statement.value).some(isArgument)
    )
      continue;
    const mentions = model.scopes.variableOf(owner.name)?.references ?? [];
    const givesAnother = (call: Call): boolean =>
      loopsAround(call).some((loop) =>
        call.arguments.some(({ stars, value }) => stars === 0 && dependsOnLoop(model, value, loop)),
      );
    const made = mentions.map(({ node }) => callOf(node)).find((call) => call && givesAnother(call));
    if (!made) return;
    yield {
      at: statement,
      names: [attribute],
      confidence: "likely",
      consequence: `Every ${code(owner.name.id)} will use the ${code(attribute)} of the last one made.`,
      evidence: `${code(model.textOf(target))} is one value for the whole class, and the loop at line ${model.lineOf(made)} overwrites it with each new instance.`,
      related: [
        { at: made, label: "instances are made here" },
        { at: read, label: "reads the last value" },
      ],
      fix: null,
    };
  }
}
