import { type Problem, withFlags } from "../advice.ts";
import { DEFAULT_READ_LIMITS, pastLimit } from "../limits.ts";

/** Every integer of fewer digits fits a number exactly. */
const UNSAFE_DIGITS = 16;
const QUOTE = 34;
const BACKSLASH = 92;

/**
 * `JSON.parse`, except that an integer beyond 2^53 becomes text and keeps every digit, and that nesting
 * past `maxDepth` throws a `RangeError`. Both checks look at few characters of ordinary JSON.
 */
export function parseJson(text: string, maxDepth: number = DEFAULT_READ_LIMITS.eventDepth): unknown {
  if (text.length > maxDepth && opensMoreThan(text, maxDepth) && isDeeperThan(text, maxDepth)) {
    throw new RangeError(withFlags(tooDeep(maxDepth)));
  }
  // Parsed as written first, so that quoting can neither mend faulty JSON nor shift an error's position.
  const value: unknown = JSON.parse(text);
  if (!hasLongNumber(text)) return value;
  const quoted = quoteBigIntegers(text);
  return quoted.length === text.length ? value : JSON.parse(quoted);
}

export function tooDeep(maxDepth: number): Problem {
  return pastLimit(`The JSON is nested more than ${maxDepth} levels deep.`, "eventDepth");
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Probes every sixteenth character, since a run of sixteen digits must cover one of them. */
function hasLongNumber(text: string): boolean {
  for (let probe = UNSAFE_DIGITS - 1; probe < text.length; probe += UNSAFE_DIGITS) {
    if (!isDigit(text.charCodeAt(probe))) continue;
    let start = probe;
    while (start > 0 && isDigit(text.charCodeAt(start - 1))) start--;
    const last = start + UNSAFE_DIGITS - 1;
    if (last >= text.length || !isDigit(text.charCodeAt(last))) continue;
    while (probe + 1 < text.length && isDigit(text.charCodeAt(probe + 1))) probe++;
    const before = text[start - 1];
    if (probe >= last && before !== "." && before !== '"') return true;
  }
  return false;
}

function quoteBigIntegers(json: string): string {
  const token = /"|-?\d[\d.eE+-]*/g;
  let quoted = "";
  let copied = 0;
  for (let found = token.exec(json); found; found = token.exec(json)) {
    const [word] = found;
    if (word === '"') token.lastIndex = closingQuote(json, found.index) + 1;
    else if (word.length >= UNSAFE_DIGITS && !/[.eE]/.test(word) && !Number.isSafeInteger(Number(word))) {
      quoted += `${json.slice(copied, found.index)}"${word}"`;
      copied = token.lastIndex;
    }
  }
  return quoted + json.slice(copied);
}

function closingQuote(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

function opensMoreThan(text: string, most: number): boolean {
  let count = 0;
  for (let at = text.indexOf("{"); at >= 0 && count <= most; at = text.indexOf("{", at + 1)) count++;
  for (let at = text.indexOf("["); at >= 0 && count <= most; at = text.indexOf("[", at + 1)) count++;
  return count > most;
}

/** Whether JSON text nests objects and arrays more than `most` deep. */
export function isDeeperThan(text: string, most: number): boolean {
  let depth = 0;
  for (let at = 0; at < text.length && depth <= most; at++) {
    const character = text[at];
    if (character === '"') at = closingQuote(text, at);
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
  }
  return depth > most;
}
