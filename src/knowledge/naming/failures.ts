import { nameSet } from "../words.js";
import { hasWord } from "./name-words.js";

/** A callee named like this talks to a file, a process or the network, and so fails in ordinary use. */
export const DOES_INPUT_OUTPUT =
  nameSet(`open popen urlopen urlretrieve connect connected connection request post put fetch download
  upload send recv receive read load loads execute exec run call query login`);

/** So does any method of something whose name ends like this. */
export const TALKS_OUTSIDE = nameSet("requests subprocess socket session client connection httpx");

/** A function named like this gives `None` when there is nothing to find. */
export const MAY_FIND_NOTHING = nameSet(`get getattr getenv match search fullmatch findall find select_one first last
  one_or_none fetchone`);

const HOLDS_TESTS = nameSet("test tests testing unittest unittests conftest");

export function isNamedAsTests(path: string): boolean {
  return path.split("/").some((part) => hasWord(part.replace(".", "_"), HOLDS_TESTS));
}
