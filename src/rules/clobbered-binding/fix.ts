import { type Fix, insert } from "../../fixes/edit.js";
import { endsKeywordOnly } from "../../fixes/parameters.js";
import { mayRunOnPython2 } from "../../semantic/dialect.js";
import type { SemanticModel } from "../../semantic/model.js";
import { namesIn, positionalParameters } from "../../semantic/syntax.js";
import type { Clobbering } from "./clobbering.js";

/** Adds parameters for what the caller passes, and makes the bindings after them keyword-only. */
export function takeArguments(
  model: SemanticModel,
  { closure, parameter, convention, hasOtherCallers, confidence }: Clobbering,
): Fix | null {
  // Short of a known caller, only `x=x` shows that no argument is meant to land there.
  const isIdiom = parameter.default?.kind === "Name" && parameter.default.id === parameter.name.id;
  if (convention.readsSignature || confidence === "possible" || (confidence === "likely" && !isIdiom)) return null;
  const { parameters } = closure;
  const positional = positionalParameters(closure);
  const place = positional.indexOf(parameter);
  const taken = new Set(namesIn(closure).map(({ id }) => id));
  const isOptional =
    hasOtherCallers || confidence !== "certain" || convention.adaptsToCallback || positional[place - 1]?.default;
  const added = Array.from({ length: convention.passes - place }, (_, index) => {
    let name = `_${convention.argumentNames?.[place + index] ?? `argument${convention.passes - place > 1 ? index + 1 : ""}`}`;
    while (taken.has(name)) name = `_${name}`;
    return isOptional ? `${name}=None` : name;
  });
  if (parameter.role === "positional-only") return null;
  const marker = mayRunOnPython2(model) || endsKeywordOnly(parameters) ? [] : ["*"];
  return [insert(parameter.start, `${[...added, ...marker].join(", ")}, `)];
}
