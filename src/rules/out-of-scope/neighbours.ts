/** For a name that is not visible where it is read, the namesake that the author probably had in mind. */
import type { Fix } from "../../fixes/edit.js";
import { qualify } from "../../fixes/qualify.js";
import { looksLikeModuleMember } from "../../knowledge/naming/modules.js";
import type { Name, Node } from "../../python/ast.js";
import { contains } from "../../python/tree.js";
import { mayBePython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import { classVariable, decoratorNames, instanceAssignment, methodAround } from "../../semantic/scopes/classes.js";
import { frameOf, type Scope, type Variable } from "../../semantic/scopes/scope.js";
import { unresolvedReads } from "../../semantic/scopes/visibility.js";
import type { Confidence } from "../../semantic/settings.js";
import { callOf } from "../../semantic/syntax.js";
import { code } from "../rule.js";
import { livesOnSuppliedNames } from "./outside.js";

interface Neighbour {
  at: Node;
  /** Goes on from "The `name` on line 3". */
  why: string;
  confidence: Confidence;
  isAttribute: boolean;
  fix: Fix | null;
}

/** Functions that read a name which none of them can see. So many would not all have gone untried. */
const MANY_READERS = 3;

export function neighbourOf(read: Name, reads: Name[], scope: Scope, model: SemanticModel): Neighbour | null {
  const surely = (at: Node, why: string): Neighbour => ({
    at,
    why,
    confidence: "certain",
    isAttribute: false,
    fix: null,
  });
  const namesakes = variablesNamed(read.id, model);
  const finished = namesakes.find((one) => one.scope.kind === "comprehension" && frameOf(one.scope) === frameOf(scope))
    ?.bindings[0];
  const isInList = scope.node.kind === "Comprehension" && scope.node.form === "list";
  if ((finished || (isInList && scope.parent?.variables.has(read.id))) && mayBePython2(model))
    return model.note(read, "in Python 2 a list comprehension has no scope of its own");
  if (finished) return surely(finished.node, "exists only inside its comprehension");

  const everywhere = unresolvedReads(read.id, model);
  const readers = new Set(everywhere.map((node) => model.frameAround(node)));
  const isWidespread = readers.size >= MANY_READERS && readers.size > namesakes.length;
  const supplied = (neighbour: Neighbour): Neighbour => {
    model.note(read, `${readers.size} functions read this name, so something outside the file probably supplies it`);
    return { ...neighbour, confidence: "possible", fix: null };
  };

  const method = methodAround(scope, model);
  const attribute = method && attributeNamed(read.id, scope, model);
  if (attribute?.parent?.kind === "FunctionDef" && decoratorNames(attribute.parent).includes("fixture"))
    return surely(attribute, "is a fixture, which pytest hands only to a function with a parameter of that name");
  if (method && attribute) {
    const isModule = read.parent?.kind === "Attribute" && looksLikeModuleMember(read.id, read.parent.attribute);
    const hint = isModule ? ". If a module is meant, its import is missing" : "";
    const why = `is an attribute, which a method reaches only as ${code(`${method.receiver.name}.${read.id}`)}${hint}`;
    const neighbour = { ...surely(attribute, why), isAttribute: true };
    // Where `self.` would not mend every read in the file, it is a global that is missing.
    if (everywhere.every((node) => attributeNamed(read.id, model.scopes.scopeAround(node), model)))
      return { ...neighbour, fix: qualify(reads, method, model) };
    return isWidespread ? supplied(neighbour) : neighbour;
  }

  const inClass = namesakes.find((one) => one.scope.kind === "class" && contains(one.scope.node, read))?.bindings[0];
  if (inClass) {
    const inner =
      scope.kind === "comprehension"
        ? "a comprehension can use only after its first `in`"
        : "the functions and classes inside it cannot see";
    return surely(inClass.node, `is in the class body, whose names ${inner}`);
  }

  const global = model.scopes.module.variables.get(read.id)?.bindings[0];
  if (global) return surely(global.node, "is out of reach, since a class renames what starts with two underscores");

  const locals = namesakes.filter((one) => one.scope.kind !== "class");
  const other = (locals.findLast((one) => one.scope.node.start < read.start) ?? locals[0])?.bindings[0];
  if (!other) return model.note(read, "nothing in the file binds this name, so it is no question of scope");
  const { node, kind } = other.variable.scope;
  const home = node.kind === "FunctionDef" ? code(node.name.id) : `its ${kind}`;
  const isImport = other.kind === "import";
  const neighbour = surely(other.node, `${isImport ? "is imported" : "exists"} only inside ${home}`);
  if (livesOnSuppliedNames(model)) {
    model.note(
      read,
      "the file reads several names that it never binds, so something outside it probably supplies them",
    );
    return { ...neighbour, confidence: "possible" };
  }
  // What a function imports for itself does not come from outside.
  if (isWidespread && !isImport) return supplied(neighbour);
  // A function that the application adds to the builtins may happen to share a name with some variable.
  const isCoincidence = reads.some(callOf) && !isImport && other.kind !== "function" && other.kind !== "class";
  return { ...neighbour, confidence: isCoincidence ? "possible" : "likely" };
}

/** Where the class of the method around `scope` sets an attribute of this name. */
function attributeNamed(name: string, scope: Scope, model: SemanticModel): Node | null {
  const owner = methodAround(scope, model)?.owner;
  return owner
    ? (classVariable(name, owner, model)?.bindings[0]?.node ?? instanceAssignment(name, owner, model))
    : null;
}

function variablesNamed(name: string, model: SemanticModel): Variable[] {
  const variables = new Set(
    model.scopes.mentionsOf("Name", name).flatMap((node) => model.scopes.variableOf(node) ?? []),
  );
  return [...variables].filter((one) => one.name === name).sort((a, b) => a.scope.node.start - b.scope.node.start);
}
