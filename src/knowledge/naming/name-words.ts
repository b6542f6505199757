/**
 * This folder has every guess that is made from a name, a file for each topic. A guess matches whole words, and moves
 * a finding's confidence by one step.
 */

/** `parseHTML_page` is parse, html, page; `APITest` is api, test. */
export function wordsOf(name: string): string[] {
  return name
    .split(/_+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
}

export function hasWord(name: string, words: ReadonlySet<string>): boolean {
  return wordsOf(name).some((word) => words.has(word));
}
