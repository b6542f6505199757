import { NEVER_RETURN, NEVER_RETURN_SHAPES } from "../../knowledge/libraries/exits.js";
import { ENDS_THE_RUN, MAY_END_THE_RUN, RAISES_AGAIN } from "../../knowledge/naming/exits.js";
import { hasWord, wordsOf } from "../../knowledge/naming/name-words.js";
import type {
  Expression,
  ExpressionStatement,
  FunctionDef,
  Node,
  Return,
  Statement,
  WithItem,
} from "../../python/ast.js";
import { literalOf } from "../flow/constraint.js";
import { memoTable } from "../memo.js";
import type { SemanticModel } from "../model.js";
import { decoratorNames } from "../scopes/classes.js";
import { assignedValue, blockOf, lastName, ownNodesOf } from "../syntax.js";
import { resolveCallee } from "./resolve.js";

/** "file" reads no other module, which on GitHub would cost a request. */
type Reach = "file" | "repository";

/**
 * Whether the statement is a call that can only raise or end the program: a well-known one, or a helper such as `die`.
 * "unknown" where the callee's module could not be had, or only its name suggests so.
 */
export function neverReturns(
  model: SemanticModel,
  statement: ExpressionStatement | Return,
  reach: Reach,
): boolean | "unknown" {
  const isAwaited = statement.value?.kind === "Await";
  const call = statement.value?.kind === "Await" ? statement.value.value : statement.value;
  if (call?.kind !== "Call") return false;
  const { callee } = call;
  const shape = callee.kind === "Attribute" ? `${roleOf(callee.object, model)}.${callee.attribute}` : "";
  if (NEVER_RETURN.has(model.qualifiedName(callee) ?? "") || NEVER_RETURN_SHAPES.has(shape)) return true;
  const victim = shape === "os.kill" ? call.arguments[0]?.value : undefined;
  if (victim?.kind === "Call" && lastName(victim.callee) === "getpid") return "unknown";

  // Nobody writes code after such a call, so most calls need no look at their callee.
  if (blockOf(statement).at(-1) !== statement) return false;
  // `handle_error(e)` may well raise; `logger.error(e)` does not, but `self.error(e)` and `request.error(404)` may.
  const status = call.arguments[0]?.value;
  const givesStatus = status?.kind === "Constant" && /^[45]\d\d$/.test(status.value);
  const isOwnMethod = callee.kind === "Attribute" && callee.object.kind === "Name" && callee.object.id === "self";
  const isSuggestive = hasWord(
    lastName(callee),
    callee.kind === "Name" || givesStatus || isOwnMethod ? MAY_END_THE_RUN : ENDS_THE_RUN,
  );
  const isDefinedHere = callee.kind === "Name" && model.scopes.variableOf(callee)?.bindings[0]?.kind === "function";
  if (reach === "file" && !isDefinedHere) return false;
  const { gaps } = model.program;
  const found = resolveCallee(model, callee, { orNamesake: true });
  if (!found) return isSuggestive || model.program.gaps > gaps ? "unknown" : false;
  const { node, constructs, isNamesake } = found;
  if (node.kind === "Lambda" || constructs || node.isAsync !== isAwaited) return false;
  const verdict = verdicts(found.model, node, reach, () => isFatal(found.model, node, reach), false);
  if (reach === "file") return verdict;
  // `def error(message, fatal=True)` ends the run as it is mostly called. So may what a handler or an `else` falls back on.
  const isLastResort = statement.parent?.kind === "Handler" || statement.parent?.kind === "If";
  if (verdict === false && (isLastResort || hasWord(node.name.id, MAY_END_THE_RUN)) && canEndTheRun(found.model, node))
    return "unknown";
  return isNamesake && (verdict !== false || isSuggestive) ? "unknown" : verdict;
}

/** `with save_and_reraise_exception():`, going by its name. */
export function mayRaiseOnLeaving({ manager }: WithItem): boolean {
  return manager.kind === "Call" && hasWord(lastName(manager.callee), RAISES_AGAIN);
}

/** Its name; but what `ArgumentParser()` or `build_parser()` makes is a `parser`, whatever it is called. */
function roleOf(object: Expression, model: SemanticModel): string {
  const [binding] = object.kind === "Name" ? (model.scopes.variableOf(object)?.bindings ?? []) : [];
  const maker = binding ? assignedValue(binding.node) : object;
  const isParser = maker?.kind === "Call" && wordsOf(lastName(maker.callee)).at(-1) === "parser";
  return isParser ? "parser" : lastName(object);
}

const verdicts = memoTable<Reach, boolean | "unknown">();

function isFatal(model: SemanticModel, definition: FunctionDef, reach: Reach): boolean | "unknown" {
  const { returns, body } = definition;
  const declared = returns?.kind === "Constant" ? returns.value : returns && lastName(returns);
  if (declared === "NoReturn" || declared === "Never") return true;
  const mayComeBack = (node: Node): boolean =>
    ["Yield", "Invalid"].includes(node.kind) ||
    // A last `return self.fail()` is judged below.
    (node.kind === "Return" && node !== body.at(-1)) ||
    // A stub, which something else replaces.
    (node.kind === "Name" && node.id === "NotImplementedError");
  const isWrapped = decoratorNames(definition).some((name) => name !== "staticmethod" && name !== "classmethod");
  if (isWrapped) return false;
  return ownNodesOf(definition, model).some(mayComeBack) ? false : endsFatally(body);

  function endsFatally(block: readonly Statement[]): boolean | "unknown" {
    const last = block.at(-1);
    const all = (blocks: Statement[][]): boolean | "unknown" => {
      const ends = blocks.map(endsFatally);
      return !ends.includes(false) && (ends.includes("unknown") ? "unknown" : true);
    };
    switch (last?.kind) {
      case "ExpressionStatement":
      case "Return":
        return neverReturns(model, last, reach);
      case "If":
        return all([last.orElse, ...last.branches.map((branch) => branch.body)]);
      case "Try":
        return endsFatally(last.finalBody) || all([last.body, ...last.handlers.map((handler) => handler.body)]);
      case "With":
        return endsFatally(last.body);
      default:
        return last?.kind === "Raise" || (last?.kind === "Assert" && literalOf(last.test)?.truth === false);
    }
  }
}

function canEndTheRun(model: SemanticModel, definition: FunctionDef): boolean {
  return ownNodesOf(definition, model).some(
    (node) =>
      node.kind === "Raise" || (node.kind === "ExpressionStatement" && neverReturns(model, node, "file") === true),
  );
}
