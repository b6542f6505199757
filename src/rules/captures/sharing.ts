/**
 * Whether each closure of a loop wants its own value of a variable, or all share it on purpose.
 *
 *     total, offset, stop = 0, 0, False
 *     for part in parts:
 *         jobs.append(lambda: stop or write(part, offset, total))
 *         offset += SIZE
 *         total += part.size
 *         if part.is_bad: stop = True
 *
 * `part` is new on each pass. The others are carried through the loop: `offset` is a position, which each lambda wants as
 * it was; `total` is a summary, which tells no lambda from another; and `stop` is a flag, shared.
 */
import { POSITIONS, SUMMARIES } from "../../knowledge/naming/loop-variables.js";
import { hasWord } from "../../knowledge/naming/name-words.js";
import { dottedName } from "../../python/tree.js";
import { assignmentsOf, bindingsIn, isUpdate, isWrittenElsewhere } from "../../semantic/flow/bindings.js";
import { memoized } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { type Binding, frameOf, type Variable } from "../../semantic/scopes/scope.js";
import { assignedValue, isNone, type Loop, loopsAround, namesIn } from "../../semantic/syntax.js";
import { bindingsRepeatedBy, dependsOnLoop } from "../../semantic/values/variation.js";
import type { Capture } from "./closure.js";
import { isMadeOnce, selectorOf } from "./single-pass.js";

export type Sharing =
  /** Each pass gives it a new value. */
  | "per-pass"
  /** Carried from pass to pass, and says where the loop is: an offset, a cursor, the previous item. */
  | "position"
  /** Carried, and sums the loop up so far: a total, the best yet. */
  | "summary"
  /** Carried, and could be either. */
  | "unclear"
  /** A flag, or something that the closures themselves update. */
  | "shared";

export function sharingOf(model: SemanticModel, capture: Capture, loop: Loop): Sharing {
  const { closure, variable } = capture;
  const flow = model.flowAround(closure);
  const frame = model.frameAround(closure);
  const inLoop = bindingsRepeatedBy(model, variable, loop);
  const [head, made] = [flow.pointsOf(loop, "next"), flow.pointsOf(closure)];
  const resets = resetsAmong(inLoop, model);
  const [first] = bindingsIn(model, variable, frame);
  const isSetBefore = frameOf(variable.scope) !== frame || (first?.node.start ?? Infinity) < loop.start;
  const lastResets = flow.preceding(made, assignmentsOf(resets, model).with(head));
  if (!isSetBefore || lastResets.every(({ kind }) => kind === "bind")) return "per-pass";
  if (isWrittenElsewhere(variable, frame, model) || inLoop.every(setsFlag) || isMadeOnce(model, closure, loop))
    return "shared";

  if (hasWord(variable.name, SUMMARIES)) return "summary";
  if (hasWord(variable.name, POSITIONS) || steers(model, variable, loop)) return "position";
  // `if role == "lead": on_cue(lambda: lead); lead = actor` fills in the `None` for the lambda to see.
  const selector = isNone(first ? assignedValue(first.node) : null) ? selectorOf(model, closure, loop) : null;
  if (selector && inLoop.every(({ node }) => node.start > closure.start && selectorOf(model, node, loop) === selector))
    return "shared";
  const changesEachPass = changesOnEachPass(model, capture, loop);
  if (resets.length === inLoop.length) return changesEachPass ? "position" : "unclear";
  const accumulates = ({ node: { parent } }: Binding): boolean =>
    parent?.kind === "AugAssign" && dependsOnLoop(model, parent.value, loop);
  return inLoop.some(accumulates) || !changesEachPass ? "summary" : "unclear";
}

/** Whether no two of the loop's closures are made with the same binding of the variable. */
export function changesOnEachPass(model: SemanticModel, { closure, variable }: Capture, loop: Loop): boolean {
  const flow = model.flowAround(closure);
  const made = flow.pointsOf(closure);
  const avoiding = assignmentsOf(bindingsRepeatedBy(model, variable, loop), model);
  return !flow.hasPath(made, made, { avoiding, ignoringErrors: true });
}

const resetsAmong = memoized((bindings: Binding[], model: SemanticModel) =>
  bindings.filter((binding) => !isUpdate(model, binding)),
);

/** Whether the loop's own test reads the variable. */
export function steers(model: SemanticModel, variable: Variable, loop: Loop): boolean {
  return loop.kind === "While" && namesIn(loop.test).some((name) => model.scopes.variableOf(name) === variable);
}

/** A worker with a `while` of its own, beside a `while` that reloads or reconnects, wants the newest value. */
export function followsLoop({ reads }: Capture, loop: Loop): boolean {
  return loop.kind === "While" && reads.every(({ node }) => loopsAround(node).some(({ kind }) => kind === "While"));
}

function setsFlag({ node }: Binding): boolean {
  const value = node.parent?.kind === "AugAssign" ? null : assignedValue(node);
  if (value?.kind === "Constant") return ["true", "false", "none"].includes(value.type);
  return (
    (value?.kind === "BooleanOperation" && value.operands.some((operand) => dottedName(operand) === node.id)) ||
    (node.parent?.kind === "AugAssign" && ["|=", "&="].includes(node.parent.operator))
  );
}
