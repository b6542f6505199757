import { type Fix, insert } from "../../fixes/edit.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import { isFunction } from "../../semantic/syntax.js";
import { headerOf, nounFor, runsAfterLoop, subjectOf, survivalOf } from "../captures/wording.js";
import { code, defineRule } from "../rule.js";
import { type OverwrittenSnapshot, overwrittenSnapshots } from "./snapshots.js";

export const mutatedCapture = defineRule({
  name: "mutated-capture",
  severity: "error",
  summary: "A default or a `partial` binds a list, dict or set whose contents the loop goes on to overwrite.",
  explanation: `A default argument or a \`partial\` keeps a reference to an object, not a copy of it.
If the object was made before the loop, every pass binds the very same one.
What later passes write into it, all the earlier callbacks see too.
Bind a copy, or make a new object on each pass.`,
  wrong: `def plan(client, pages):
    query, requests = {}, []
    for page in pages:
        query["page"] = page
        requests.append(lambda query=query: client.get(query))
    return requests
`,
  right: `def plan(client, pages):
    query, requests = {}, []
    for page in pages:
        query["page"] = page
        requests.append(lambda query=query.copy(): client.get(query))
    return requests
`,
  quietOn: ["a container that the loop only adds to, or that the callback itself changes"],
  aliases: [],
  *check(scope, model) {
    for (const snapshot of overwrittenSnapshots(scope, model)) {
      const { name, callable, loop, use, confidence } = snapshot;
      const subject = isFunction(callable) ? subjectOf(callable) : "This `partial`";
      yield {
        at: isFunction(callable) ? headerOf(callable) : callable,
        names: [name.id],
        confidence,
        consequence: runsAfterLoop(model, loop, use)
          ? `Every ${isFunction(callable) ? nounFor(callable) : "`partial`"} made here will use the last contents of ${code(name.id)}.`
          : `${subject} may use what a later pass of the loop puts in ${code(name.id)}.`,
        evidence: `It keeps ${code(name.id)} itself, not a copy. ${survivalOf(model, use, callable)} after line ${model.lineOf(use.change.node)} has changed that object.`,
        related: [{ at: use.change.node, label: `${code(name.id)} is overwritten here` }],
        fix: copyOf(model, snapshot),
        mistake: `${loop.start} ${name.id}`,
      };
    }
  },
});

function copyOf(model: SemanticModel, { name, canCopy }: OverwrittenSnapshot): Fix | null {
  // Python 2's lists have no `copy`.
  return canCopy && !mayRunOnPython2(model) ? [insert(name.end, ".copy()")] : null;
}
