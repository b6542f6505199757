/** The defaults of a dataclass's or a model's fields, which are evaluated once, with the class. */
import { type Fix, replace } from "../../fixes/edit.js";
import { sourceOf } from "../../fixes/layout.js";
import { spellingOf } from "../../fixes/qualify.js";
import { FIELD_STYLES, type FieldStyle } from "../../knowledge/libraries/fields.js";
import { isNamedAsTests } from "../../knowledge/naming/failures.js";
import { hasWord } from "../../knowledge/naming/name-words.js";
import { isNamedAsProgramStart, isNamedAsShared, SETTINGS } from "../../knowledge/naming/sharing.js";
import type { AnnAssign, Argument, Assign, Call, ClassDef, Expression, Name } from "../../python/ast.js";
import { contains, dottedName } from "../../python/tree.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesOf, basesOf, classNamedBy, familyOf, titleOf } from "../../semantic/scopes/classes.js";
import { namesIn } from "../../semantic/syntax.js";
import { isEmptyContainer } from "../../semantic/values/expressions.js";
import { containerMadeBy } from "../../semantic/values/mutation.js";
import { fieldStyleOf, isMarkedAs } from "../containers/ancestry.js";
import { isReplaced } from "../containers/holders.js";
import { isCheapToRepeat } from "../containers/instances.js";
import { kindOf, placeOf } from "../containers/wording.js";
import { code, type Report } from "../rule.js";
import { changesThrough } from "./changes.js";
import { changingCallIn } from "./changing-values.js";
import { mayBeOnePerRun } from "./intent.js";

interface Field {
  statement: Assign | AnnAssign;
  name: Name;
  value: Expression;
  /** The `default=` of a call such as `field(...)`, and that call's library; null where the value stands alone. */
  declared: { argument: Argument; style: FieldStyle } | null;
}

export function* sharedFields(owner: ClassDef, model: SemanticModel): Generator<Report> {
  for (const field of owner.body.flatMap((statement) => fieldsIn(statement, model))) {
    const { statement, name } = field;
    const verdict = frozenField(field, owner, model) ?? changedField(field, owner, model);
    const style = verdict && (field.declared?.style ?? fieldStyleOf(owner, model));
    if (!style || (style.copies && !verdict.isFrozen)) continue;
    const { confidence, outcome, evidence, related } = verdict;
    yield {
      at: statement,
      names: [name.id],
      confidence,
      consequence: `Every ${code(owner.name.id)} that is not given ${code(name.id)} will ${outcome}.`,
      evidence,
      related,
      fix: confidence === "certain" ? useFactory(field, style, model) : null,
    };
  }
}

type Verdict = Pick<Report, "confidence" | "evidence" | "related"> & { outcome: string; isFrozen: boolean };

function frozenField({ name, value, declared }: Field, owner: ClassDef, model: SemanticModel): Verdict | null {
  const clock = changingCallIn(value, model);
  if (!clock) return null;
  const isColumn = declared?.style.factory === "default";
  const isSettings =
    !isColumn && [owner.name.id, ...basesOf(owner).map(titleOf)].some((title) => hasWord(title, SETTINGS));
  const isMeant = isSettings || isNamedAsProgramStart(name.id) || isNamedAsTests(model.path);
  if (isMeant) model.note(name, "by its name, its class's or its file's, one value is all that it needs");
  return {
    isFrozen: true,
    confidence: isMeant ? "possible" : mayBeOnePerRun(name, value) ? "likely" : "certain",
    outcome: "get the same value",
    evidence: `${code(model.textOf(clock))} runs once, when the class is defined, and not for each instance.`,
    related: [],
  };
}

function changedField({ name, value }: Field, owner: ClassDef, model: SemanticModel): Verdict | null {
  if (value.kind !== "Call" && !containerMadeBy(value, model)) return null;
  const mentions = attributesOf(name.id, familyOf(owner, model), model);
  if (mentions.length === 0 || mentions.some((one) => isReplaced(one) || classNamedBy(one.object, model))) return null;
  const [change] = changesThrough(mentions, model, { model, node: value });
  if (!change) return null;
  const site = placeOf(change, model);
  return {
    isFrozen: false,
    confidence: isNamedAsShared(name.id) ? "possible" : isCheapToRepeat(value, model) ? "certain" : "likely",
    outcome: `share one ${kindOf(value, model)}`,
    evidence: `The default is made once, when the class is defined, and ${site.text} changes it.`,
    related: site.related("changed here"),
  };
}

function fieldsIn(statement: ClassDef["body"][number], model: SemanticModel): Field[] {
  if ((statement.kind !== "Assign" && statement.kind !== "AnnAssign") || !statement.value) return [];
  const { value } = statement;
  const name = statement.kind === "Assign" ? statement.targets[0] : statement.target;
  if (name?.kind !== "Name") return [];
  const style = value.kind === "Call" && styleDeclaredBy(value, model);
  if (value.kind === "Call" && style) {
    // A column's first argument is its type, and a model field's its label.
    const isDefault = ({ keyword }: Argument, index: number): boolean =>
      style.factory === "default"
        ? keyword === "default" || keyword === "onupdate"
        : keyword === "default" || (!keyword && index === 0);
    return value.arguments
      .filter(isDefault)
      .map((argument) => ({ statement, name, value: argument.value, declared: { argument, style } }));
  }
  const isField =
    statement.kind === "AnnAssign" && !["ClassVar", "Final"].some((mark) => isMarkedAs(mark, statement.annotation));
  return isField ? [{ statement, name, value, declared: null }] : [];
}

function styleDeclaredBy({ callee }: Call, model: SemanticModel): FieldStyle | undefined {
  // Flask-SQLAlchemy hands `Column` out as a member of the application's `db`.
  const name = dottedName(callee) === "db.Column" ? "sqlalchemy.Column" : model.qualifiedName(callee);
  return FIELD_STYLES.find(({ declarers }) => name !== null && declarers.includes(name));
}

/** Hands the library a function to call for each instance, where the file has imported what that takes. */
function useFactory({ value, declared }: Field, style: FieldStyle, model: SemanticModel): Fix | null {
  const { variables } = model.scopes.scopeAround(value);
  const isFixed = ({ id }: Name): boolean => !variables.has(id);
  const isBareCall = value.kind === "Call" && value.arguments.length === 0 && dottedName(value.callee) !== null;
  const named = isBareCall
    ? sourceOf(value.callee, model)
    : value.kind !== "Call" && isEmptyContainer(value, model)
      ? containerMadeBy(value, model)
      : null;
  const losesComment =
    declared && model.module.comments.some((one) => contains(declared.argument, one) && !contains(value, one));
  if (!namesIn(value).every(isFixed) || losesComment || (style.needsName && !named)) return null;
  const factory = named ?? `lambda: ${sourceOf(value, model)}`;
  if (declared) {
    const { argument } = declared;
    const keyword = style.factory === "default" ? argument.keyword : style.factory;
    const others = argument.parent?.kind === "Call" ? argument.parent.arguments.filter((one) => one !== argument) : [];
    const isMisplaced = others.some((one) => one.start > argument.start && one.keyword === null && one.stars === 0);
    return isMisplaced ? null : [replace(argument, `${keyword ?? ""}=${factory}`)];
  }
  const declarer = style.declarers.flatMap((one) => spellingOf(one, value, model) ?? [])[0];
  return declarer && !variables.has(declarer) ? [replace(value, `${declarer}(${style.factory}=${factory})`)] : null;
}
