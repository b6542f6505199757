/** What a name suggests about a callee of which nothing else is known. */
import { nameSet } from "../words.js";
import { hasWord, wordsOf } from "./name-words.js";

const REGISTERS = nameSet(
  "add on once when register connect subscribe bind schedule defer listen watch observe hook attach include mount install enqueue spawn",
);
const CALLBACKS = nameSet(
  "callback callbacks cb handler handlers listener listeners hook hooks slot observer finalizer errback",
);
const EVENTS = nameSet("command triggered toggled clicked activated pressed released onclick onchange");
const PATCHES = nameSet("patch monkeypatch stub");
const FORGETS = nameSet("remove unregister unsubscribe disconnect has is");
/** A function named like this does its work, and makes its calls to `callback=` or `on_retry=`, before it returns. */
const WORKS = nameSet(
  "run call invoke execute apply with retry process download upload copy transfer sync fetch read write load save " +
    "parse scan walk visit traverse iterate each foreach fit train solve minimize optimize compute convert render " +
    "wait poll check assert test find search extract import export build transform generate stream decode encode",
);
/** A class named like this stands for work to be done later. */
const DEFERRED = nameSet(
  "task job action command button item lazy deferred timer rule route trigger step tool watcher",
);
const MAKES = nameSet("make create new");
const MADE_TO_KEEP = new Set([...DEFERRED, ...CALLBACKS, ...nameSet("field widget menu entry property")]);
const PROGRESS = nameSet("progress pbar");

/** `on_click`, `when_pressed`, `errorHandler`. */
export function isCallbackName(name: string): boolean {
  if (reportsProgress(name)) return false;
  return isEventName(name) || endsInCallback(name);
}

/** An event comes when it comes, where a plain `callback` may be called only while the call lasts. */
export function isEventName(name: string): boolean {
  const parts = wordsOf(name);
  return (parts.length > 1 && (parts[0] === "on" || parts[0] === "when")) || EVENTS.has(parts.join(""));
}

/** Older code runs the words together: `donecallback`. */
function endsInCallback(name: string): boolean {
  return CALLBACKS.has(wordsOf(name.replace(/callback$/, "_callback")).at(-1) ?? "");
}

export function isKeeperName(name: string): boolean {
  return ["scheduler", "registry", "cron"].includes(wordsOf(name).at(-1) ?? "");
}

/** A function named like this is called while the work that it reports on is going on. */
export function reportsProgress(name: string): boolean {
  return hasWord(name, PROGRESS);
}

/**
 * The callee "keeps" its argument for later; keeps it and "replaces" the one before; returns an object that "owns" it; or
 * "works" with it before it returns. Two guesses are weaker: it "adds" the argument to something, or "is-given-a-callback".
 */
export type Guess = "keeps" | "replaces" | "owns" | "works" | "adds" | "is-given-a-callback";

export function guessFrom(callee: string, keyword: string | null): Guess | null {
  const parts = wordsOf(callee);
  const [verb = ""] = parts;
  const takesCallback = keyword !== null && isCallbackName(keyword);
  if (hasWord(callee, PATCHES)) return "replaces";
  if (isClassName(callee))
    return takesCallback || hasWord(callee, DEFERRED) || hasWord(callee, CALLBACKS) ? "owns" : null;
  if (parts.includes("later") || parts.includes("soon")) return "keeps";
  if (WORKS.has(verb) || FORGETS.has(verb) || keyword === "key") return "works";
  if (verb === "set") return takesCallback || hasWord(callee, CALLBACKS) ? "replaces" : "works";
  if (parts.some((word) => word === "register" || word === "subscribe" || word === "connect")) return "keeps";
  if (verb === "add") return "adds";
  if (REGISTERS.has(verb) || endsInCallback(callee)) return "keeps";
  // `opus_to_pcm_stream(callback=...)` does its work too, though the verb does not come first.
  return takesCallback && (isEventName(keyword) || !hasWord(callee, WORKS)) ? "is-given-a-callback" : null;
}

/** `CharField`, and not wx's `AddPage` or `BindKey`. */
function isClassName(name: string): boolean {
  return /^_*[A-Z]/.test(name) && !REGISTERS.has(wordsOf(name)[0] ?? "");
}

/** A class, or a factory such as `create_action`, whose result is made of its arguments. */
export function makesObject(callee: string): boolean {
  const [verb = ""] = wordsOf(callee);
  return isClassName(callee) ? !WORKS.has(verb) : MAKES.has(verb) && hasWord(callee, MADE_TO_KEEP);
}

/** Given a thread, a future or a patch, a callee named like this looks after it rather than waits for it. */
export function takesOver(callee: string): boolean {
  const [verb = ""] = wordsOf(callee);
  return REGISTERS.has(verb) || ["use", "enter", "track", "start"].includes(verb);
}

/** A class decorator's or a class method's name for the class. */
export const CLASS_PARAMETERS = nameSet("cls klass");

/** A callback's argument that is named like this is the object on which the callback was registered. */
export const SENDERS = nameSet("future fut task instance widget sender");
