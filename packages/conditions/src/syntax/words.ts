/** A name in any script. Punctuation and spaces outside ASCII are no letters, so that look-alikes are found. */
export const WORD_START = "[\\p{ID_Start}_$]";
/** Unicode also counts invisible joiners and full-width digits as parts of a name. */
export const WORD_PART = "(?:(?![\\p{Cf}\\uff10-\\uff19])[\\p{ID_Continue}$])";

const WHOLE_WORD = new RegExp(`^${WORD_START}${WORD_PART}*$`, "u");
const WORD_PARTS = new RegExp(`^${WORD_PART}+$`, "u");

export function isWord(text: string): boolean {
  return WHOLE_WORD.test(text);
}

/** Whether `$name` can spell this step. */
export function canFollowDollar(name: string): boolean {
  return WORD_PARTS.test(name);
}

export function isLogicWord(word: string): boolean {
  return /^(?:and|or|not)$/i.test(word);
}

export const LITERAL_WORDS: ReadonlyMap<string, boolean | null> = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** The operators after which a bare word can be text. */
export const TAKES_WORDS: ReadonlySet<string> = new Set(["==", "!=", "contains", "startsWith", "endsWith"]);
