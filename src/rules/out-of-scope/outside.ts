/** The signs that a name which the file never binds is there all the same. */
import { isBuiltin, OCCASIONAL_BUILTINS } from "../../knowledge/builtins.js";
import type { Name, Node } from "../../python/ast.js";
import { memoized, perModule } from "../../semantic/memo.js";
import type { SemanticModel } from "../../semantic/model.js";
import { attributesNamed } from "../../semantic/scopes/classes.js";
import { hasUnseenBindings, unresolvedReads } from "../../semantic/scopes/visibility.js";
import { callGiven, importedName, lastName, writerOf } from "../../semantic/syntax.js";
import { isProbe } from "../probes.js";

/** Null if nothing suggests that it is. */
export function whySupplied(name: string, model: SemanticModel): string | null {
  if (mayGainGlobals(model)) return "this file can gain names that it never assigns";
  return isProbed(model.scopes.mentionsOf("Name", name), model) ? "the file checks whether this name exists" : null;
}

const isProbed = memoized((mentions: readonly Name[], model: SemanticModel): boolean =>
  mentions.some((node) => !model.scopes.variableOf(node) && isProbe(node, model)),
);

const mayGainGlobals = perModule((model: SemanticModel): boolean => {
  const reads = (name: string): Node[] => unresolvedReads(name, model);
  return (
    hasUnseenBindings(model.scopes.module, model) ||
    reads("globals").length > 0 ||
    ["locals", "vars", "exec", "execfile"].flatMap(reads).some((node) => model.frameAround(node) === model.module) ||
    model.module.deferred
      .invalidWithin(model.module, "import")
      .some((node) => /import\s*\*/.test(model.textOf(node))) ||
    mayWriteBuiltins(model) ||
    reads("__name__").some(opensOwnModule) ||
    model.scopes.mentionsOf("Name", "global_enum").length + attributesNamed("global_enum", model).length > 0
  );
});

/** Any use of the module but to read one of its members: `builtins.x = 1`, `vars(builtins)`, `builtins.__dict__`. */
function mayWriteBuiltins(model: SemanticModel): boolean {
  const aliases = model.scopes.module.bindings.flatMap(({ node: { parent, id } }) =>
    parent?.kind === "Alias" && /(^|\.)(builtins|__builtin__)$/.test(importedName(parent)) ? id : [],
  );
  return [...new Set(["builtins", "__builtin__", "__builtins__", ...aliases])]
    .flatMap((name) => model.scopes.mentionsOf("Name", name))
    .some(({ context, parent }) => {
      const isMemberRead = parent?.kind === "Attribute" && parent.attribute !== "__dict__" && !writerOf(parent);
      return context === "load" && !isMemberRead;
    });
}

/** `sys.modules[__name__]`, or `IntEnum._convert_("Signals", __name__, ...)`, which exports the members. */
function opensOwnModule(name: Node): boolean {
  const { parent } = name;
  const user = parent?.kind === "Subscript" ? parent.object : callGiven(name)?.callee;
  return user !== undefined && ["modules", "_convert", "_convert_"].includes(lastName(user));
}

/** So many would not all be slips. */
const MANY_STRANGERS = 3;

/** Whether the file counts on globals that nothing in it is named like, as the controllers of web2py do. */
export const livesOnSuppliedNames = perModule(({ scopes }: SemanticModel): boolean => {
  const bound = new Set(scopes.all.flatMap(({ variables }) => [...variables.keys()]));
  const strangers = scopes.all
    .flatMap(({ references }) => references.map(({ node }) => node.id))
    .filter((name) => !bound.has(name) && !isBuiltin(name) && !OCCASIONAL_BUILTINS.has(name));
  return new Set(strangers).size >= MANY_STRANGERS;
});
