import { nameSet, words } from "../words.js";
import { hasWord, wordsOf } from "./name-words.js";

/** A callee named like this, whose code is not at hand, may well raise or end the program. */
export const ENDS_THE_RUN = nameSet(
  "exit abort fail die fatal raise reraise throw panic bail quit usage unreachable retry skip redirect finish",
);

/** A function named like this that raises or exits on some path is there to do so. */
export const MAY_END_THE_RUN = new Set([...ENDS_THE_RUN, ...words("error err exception critical")]);

/** A context manager named like this raises the exception at hand again when its block ends. */
export const RAISES_AGAIN = nameSet("reraise");

const SWALLOWS = nameSet("suppress suppressed raises ignore ignored ignoring");
const OF_EXCEPTIONS = nameSet("assert all exception exceptions error errors regex regexp message");

/** `suppress` and `assertRaisesRegex` swallow an exception of their block. `suppress_warnings` does not. */
export function isNamedAsSwallowing(manager: string): boolean {
  return hasWord(manager, SWALLOWS) && wordsOf(manager).every((word) => SWALLOWS.has(word) || OF_EXCEPTIONS.has(word));
}
