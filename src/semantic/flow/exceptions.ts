/** What a piece of code can realistically raise, and which handlers take that. */
import { EXCEPTION_PARENTS, SAFE_FUNCTIONS, SAFE_METHODS } from "../../knowledge/exceptions.js";
import { isNamedAsSwallowing } from "../../knowledge/naming/exits.js";
import { nameSet } from "../../knowledge/words.js";
import type { Handler, Node, WithItem } from "../../python/ast.js";
import { ancestors, descendants, isStatement } from "../../python/tree.js";
import { memoized } from "../memo.js";
import type { SemanticModel } from "../model.js";
import { titleOf } from "../scopes/classes.js";
import { isFunction, lastName, writerOf } from "../syntax.js";
import { elementsOf } from "./constants.js";

/** A call of unknown code, which may raise whatever a handler names. */
export const ANY_EXCEPTION = "*";

/** Any attribute or name could raise these, so only a handler that names them is taken to expect them. */
const ONLY_IF_NAMED = nameSet("AttributeError NameError UnboundLocalError");

/** The names of the exceptions. `node` is a simple statement, a `with` item or an expression. */
export const raisedBy = memoized((node: Node, model: SemanticModel): string[] => {
  if (node.kind === "Assert") return ["AssertionError", ...raisedBy(node.test, model)];
  if (node.kind === "Raise")
    return [node.values[0] && /^[A-Z]/.test(titleOf(node.values[0])) ? titleOf(node.values[0]) : ANY_EXCEPTION];
  const parts = partsEvaluatedBy(node);
  const isIterated = node.parent?.kind === "For" && node.parent.iterable === node;
  return [
    ...new Set([...parts.flatMap((part) => raisedByOperation(model, part)), ...(isIterated ? ["TypeError"] : [])]),
  ];
});

/** Without the blocks that it holds, and the functions that it only defines. */
export function partsEvaluatedBy(node: Node): Node[] {
  return descendants(node, (inner) => !isFunction(inner) && !isStatement(inner));
}

function raisedByOperation(model: SemanticModel, node: Node): string[] {
  switch (node.kind) {
    case "Call": {
      const name = model.qualifiedName(node.callee) ?? "";
      if (/^(sys\.exit|exit|quit)$/.test(name)) return ["SystemExit"];
      if (name === "int" || name === "float") return ["ValueError", "TypeError"];
      const isSafe =
        SAFE_FUNCTIONS.has(name) || (node.callee.kind === "Attribute" && SAFE_METHODS.has(node.callee.attribute));
      return isSafe ? [] : [ANY_EXCEPTION];
    }
    case "Await":
    case "Yield":
    case "WithItem":
    case "Invalid":
      return [ANY_EXCEPTION];
    case "Import":
      return ["ModuleNotFoundError"];
    case "Subscript":
      if (node.index.kind === "Constant" && node.index.type === "string" && writerOf(node)?.kind !== "Assign")
        return ["KeyError", "TypeError"];
      return node.index.kind === "Slice" || writerOf(node)?.kind === "Assign"
        ? []
        : ["KeyError", "IndexError", "TypeError"];
    case "Operation":
      return node.operators.some((operator) => /^(\/\/?|%)$/.test(operator)) ? ["ZeroDivisionError"] : [];
    case "Tuple":
      return writerOf(node) ? ["ValueError", "TypeError"] : [];
    case "Attribute":
      return ["AttributeError"];
    case "Name":
      return node.context === "store" ? [] : ["UnboundLocalError"];
    default:
      return [];
  }
}

/** `with suppress(...)`, `with pytest.raises(...)`. */
export function swallowsExceptions({ manager }: WithItem): boolean {
  return manager.kind === "Call" && isNamedAsSwallowing(lastName(manager.callee));
}

/** The exceptions that it names; `BaseException` where it names none. */
export function caughtBy(handler: Handler | WithItem): string[] {
  const { manager } = handler.kind === "WithItem" ? handler : { manager: null };
  const given =
    manager?.kind === "Call" ? manager.arguments.filter(({ keyword }) => !keyword).map(({ value }) => value) : [];
  const types = handler.kind === "Handler" && handler.type ? [handler.type] : given;
  const names = types.flatMap((type) => elementsOf(type) ?? type).map(titleOf);
  return names.length > 0 ? names : ["BaseException"];
}

export function isBroad(handler: Handler | WithItem): boolean {
  return caughtBy(handler).some((name) => name === "Exception" || name === "BaseException");
}

function lineage(name: string | undefined): string[] {
  return name === undefined ? [] : [name, ...lineage(EXCEPTION_PARENTS.get(name))];
}

/** Whether the handler takes an exception of this name: surely, perhaps (null), or not. */
function takes(handler: Handler | WithItem, raised: string): boolean | null {
  const caught = caughtBy(handler);
  const isKnown = EXCEPTION_PARENTS.has(raised);
  if (ONLY_IF_NAMED.has(raised))
    return lineage(raised).some((name) => ONLY_IF_NAMED.has(name) && caught.includes(name));
  if ([raised, ...lineage(isKnown ? raised : "Exception")].some((name) => caught.includes(name))) return true;
  return isKnown ? false : null;
}

/** Whether the handler may take, or may let pass, one of these exceptions. */
export function mayHandle(
  model: SemanticModel,
  handler: Handler | WithItem,
  raised: readonly string[],
  isTaken: boolean,
): boolean {
  if (!isTaken)
    return (
      raised.some((name) => !ONLY_IF_NAMED.has(name) && takes(handler, name) !== true) ||
      isExpectedElsewhere(handler, raised)
    );
  return raised.some((name) => takes(handler, name) !== false) || isUnexplained(handler, model);
}

/** Whether the node can realistically raise, or a handler around it is there in case it does. */
export function canFail(model: SemanticModel, node: Node): boolean {
  const raised = raisedBy(node, model);
  if (raised.some((name) => !ONLY_IF_NAMED.has(name))) return true;
  for (const outer of ancestors(node)) {
    if (isFunction(outer)) break;
    const isInBody = (outer.kind === "Try" || outer.kind === "With") && node.end <= (outer.body.at(-1)?.end ?? 0);
    const handlers = !isInBody ? [] : outer.kind === "Try" ? outer.handlers : outer.items.filter(swallowsExceptions);
    if (handlers.some((handler) => mayHandle(model, handler, raised, true))) return true;
  }
  return false;
}

/** A later or outer handler may name what this one, going by the above, has no reason to see. */
function isExpectedElsewhere(handler: Handler | WithItem, raised: readonly string[]): boolean {
  return !isBroad(handler) && !raised.some((name) => takes(handler, name) === true);
}

/** Nothing under the handler is known to raise what it names. Its author knows better, so anything there may. */
const isUnexplained = memoized((handler: Handler | WithItem, model: SemanticModel): boolean => {
  const body = handler.parent?.kind === "Try" || handler.parent?.kind === "With" ? handler.parent.body : [];
  const nodes = body.flatMap((statement) => descendants(statement, (node) => !isFunction(node)));
  const raised = nodes.flatMap((node) =>
    node.kind === "Raise" || node.kind === "Assert" ? raisedBy(node, model) : raisedByOperation(model, node),
  );
  return raised.every((name) => takes(handler, name) === false);
});
