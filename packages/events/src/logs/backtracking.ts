/**
 * The runtime's own regular expressions are many times faster than RE2's, but backtrack, and a log holds text
 * that strangers wrote. This finds the longest line on which a pattern is sure to finish quickly all the same.
 * It knows only the syntax that means the same in both, on lines of printable ASCII.
 */

/** One piece of a pattern: a group's edge, or a set of characters with its count. */
const PIECE =
  /(\((?:\?:|\?<\w+>)?(?!\?)|\)\??(?![*+?{])|[|^$])|(\\[dDsSwWt]|\\[^\w]|\[\^?(?:[^\\[\]]|\\[dDsSwWt]|\\[^\w])+\]|[^\\[\](){}*+?|])(?:([*+?]|\{\d+(,\d*)?\})\??)?/y;
const PRINTABLE = ["\t", ...Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at))];
const MOST_STEPS = 1e7;

/** Zero if the pattern is beyond this analysis. The pattern is tried at the start of the line only. */
export function longestSafeLine(pattern: string): number {
  let doubtfulRepeats = 0;
  let choices = 1;
  /** The characters of a repeat whose end depends on what comes next. */
  let open: string[] | undefined;
  for (PIECE.lastIndex = 0; PIECE.lastIndex < pattern.length; ) {
    const piece = PIECE.exec(pattern);
    if (piece === null) return 0;
    const [, edge, set, count = "", range] = piece;
    if (edge === "|" || edge === ")?") {
      choices *= 2;
      // The repeat before the group that this belongs to may have been judged by a piece that need not match.
      doubtfulRepeats += open === undefined ? 1 : 2;
      open = undefined;
    }
    if (set === undefined) continue;
    const test = new RegExp(set);
    const characters = PRINTABLE.filter((character) => test.test(character));
    const mayBeEmpty = /^([*?]|\{0)/.test(count);
    if (open !== undefined && (mayBeEmpty || open.some((character) => characters.includes(character))))
      doubtfulRepeats++;
    if (count === "?") choices *= 2;
    open = count === "*" || count === "+" || range !== undefined ? characters : undefined;
  }
  return Math.floor((MOST_STEPS / choices) ** (1 / (doubtfulRepeats + 1)));
}
