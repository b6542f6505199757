import { nameSet } from "../words.js";
import { hasWord, wordsOf } from "./name-words.js";

const OUTLASTING = nameSet(`cache caches cached memo memoized memoization registry registries singleton singletons
  instances warned logged reported interned`);
/** These also say what the contents are about, as in `global_options` and `static_files`. */
const AMBIGUOUS = nameSet("static statics shared global globals");
const VAGUE = nameSet("state data var vars dict list set storage store");

/** A container named like this is meant to outlast one call or one instance. */
export function isNamedAsShared(name: string): boolean {
  return hasWord(name, OUTLASTING) || AMBIGUOUS.has(wordsOf(name).findLast((word) => !VAGUE.has(word)) ?? "");
}

/** So is an attribute in capitals, and one like `all_widgets`. */
export function isNamedAsClassWide(name: string): boolean {
  return isNamedAsShared(name) || name === name.toUpperCase() || wordsOf(name)[0] === "all";
}

const REMEMBERS = nameSet("singleton borg test tests fake mock stub dummy");

/** A singleton has one instance; a request handler, test case, test double or private helper shares to remember. */
export function isNamedAsRemembering(className: string): boolean {
  return hasWord(className, REMEMBERS) || /^_|RequestHandler$|^type$/.test(className);
}

const MODELS = nameSet("model settings struct schema document state");

/** A base class named like this copies its fields' defaults for each instance. */
export function isNamedAsModel(base: string): boolean {
  return base !== "Model" && MODELS.has(wordsOf(base).at(-1) ?? "");
}

/** A mixin's `__init__` would cut off that of its neighbours, and pytest does not collect a class that has one. */
export function mustHaveNoInitializer(className: string): boolean {
  const words = wordsOf(className);
  return words[0] === "test" || words.at(-1) === "mixin";
}

/** A class attribute named like this is meant to hold the newest instance's value. */
export const RUNNING_VALUE = nameSet("last latest current recent prev previous active default");

const PROGRAM_START = nameSet("import imported boot booted launch launched load loaded startup process");

/** A time or an id in a default that is named like this is that of the program's start. */
export function isNamedAsProgramStart(name: string): boolean {
  return name.startsWith("_") || hasWord(name, PROGRAM_START) || wordsOf(name).slice(-2).join() === "run,id";
}

/** One named like this may be meant to stay the same for the whole run: a folder for its output, say. */
export const ONE_PER_RUN = nameSet("dir directory folder path file filename prefix suffix seed secret salt");
/** A class named like this has one instance, so that its fields' defaults are used once. */
export const SETTINGS = nameSet("settings config configuration args arguments options");
/** So is one named like this, if the function reads the clock again. */
export const ORIGIN_IN_TIME = nameSet("start started starttime since epoch origin t0 beg begin began beginning");

/** A decorator named like this is a web route, whose framework copies the defaults for each request. */
export const WEB_ROUTES = nameSet("get post put patch delete api_route");

/** A decorator named like this publishes a parameter's default, as an option, a query parameter or a schema. */
export const READS_DEFAULTS = nameSet(
  "command callback tool get post put patch delete route websocket validate jit njit script",
);

/** A method named like this takes something out of its receiver. */
export const TAKES_OUT = nameSet("remove pop discard del delete unregister");

/** A function named like this calls a callback for its effect, with the arguments that follow it. */
export const TAKES_CALLBACK = nameSet("connect after idle timeout later soon schedule register");

/** A comment like this may say that the sharing is meant. */
export function speaksOfSharing(comment: string): boolean {
  return /\b(shared(?!-)|class[- ](level|wide|var|attr)|static|global|all instances|singleton)/i.test(comment);
}
