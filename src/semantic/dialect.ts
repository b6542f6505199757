/** Much Python 2 is valid Python 3 as well, so the parser alone cannot tell which a file is for. */
import { MODULES_OF_PYTHON_2, ONLY_IN_PYTHON_2 } from "../knowledge/builtins.js";
import { words } from "../knowledge/words.js";
import type { Node, Statement } from "../python/ast.js";
import { importedModules } from "./calls/modules.js";
import { perModule } from "./memo.js";
import type { SemanticModel } from "./model.js";
import { hasFutureImport } from "./scopes/collect-scopes.js";
import { expectsError, unresolvedReads } from "./scopes/visibility.js";

const OLD_FUTURES = words("absolute_import division print_function unicode_literals with_statement");

/** It may run on Python 2 alone, so that what fails only on Python 3 is no bug. */
export const mayBePython2 = perModule((model: SemanticModel): boolean => {
  const isUsed = (name: string): boolean =>
    unresolvedReads(name, model).some((read) => !expectsError(read, /NameError/, model));
  const needsOldModule = (statement: Statement): boolean =>
    statement.kind === "Import" &&
    statement.level === 0 &&
    MODULES_OF_PYTHON_2.has(statement.from ?? statement.aliases[0]?.imported ?? "");
  const showsIt =
    /^#!.*python2/.test(model.text) || model.module.body.some(needsOldModule) || ONLY_IN_PYTHON_2.some(isUsed);
  return (showsIt && !isSaidToBe3(model)) || model.isPython2;
});

/** It may run on Python 2 too, so that a fix must keep to the syntax of both. */
export const mayRunOnPython2 = perModule((model: SemanticModel): boolean => {
  const bridgesBoth =
    OLD_FUTURES.some((feature) => hasFutureImport(model.module, feature)) ||
    importedModules(model).some((name) => /^six(\.|$)/.test(name)) ||
    ONLY_IN_PYTHON_2.some((name) => model.scopes.module.variables.has(name) || unresolvedReads(name, model).length > 0);
  return mayBePython2(model) || (bridgesBoth && !hasNewSyntax(model) && !isSaidToBe3(model));
});

/** Headers show it without the bodies being parsed. */
function hasNewSyntax({ module }: SemanticModel): boolean {
  const isNew = (node: Node): boolean =>
    node.kind === "AnnAssign" || (node.kind === "FunctionDef" && (node.isAsync || node.returns !== null));
  const statements = module.body.flatMap((one) => (one.kind === "ClassDef" ? one.body : one));
  return statements.some(isNew);
}

function isSaidToBe3({ settings }: SemanticModel): boolean {
  return settings.pythonVersion?.[0] === 3;
}
