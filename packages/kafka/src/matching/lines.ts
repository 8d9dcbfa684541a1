// The journal and the repartition topic hold lines: a letter, then words, the last of which may be JSON.
// Events pass through as the text that they came in, and are never serialised again.
import type { EventData } from "@weir/engine";
import { parseJson } from "@weir/events";

/** The first `count` words after the line's letter, and then all the rest. */
export function wordsOf(line: string, count: number): string[] {
  const words: string[] = [];
  let start = 2;
  while (words.length < count) {
    const end = line.indexOf(" ", start);
    words.push(line.slice(start, end));
    start = end + 1;
  }
  words.push(line.slice(start));
  return words;
}

const MILLISECONDS = Array.from({ length: 1000 }, (_, milliseconds) => String(milliseconds).padStart(3, "0"));
const lastSecond = { value: Number.NaN, text: "" };

/** As `String`, which is slow for numbers this large. Neighbouring events mostly share their second. */
export function timeText(time: number): string {
  if (time < 1000 || !Number.isSafeInteger(time)) return String(time);
  const milliseconds = time % 1000;
  const second = (time - milliseconds) / 1000;
  if (second !== lastSecond.value) [lastSecond.value, lastSecond.text] = [second, String(second)];
  return lastSecond.text + MILLISECONDS[milliseconds];
}

/** Its depth was checked when it was first read. */
export const eventOf = (text: string): EventData => parseJson(text, Infinity) as EventData;

/** A host's function may put a BigInt into a result, which becomes text as big integers of the input do. */
export function jsonOf(value: object): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));
  }
}

/** JSON writes the time before all events, `-Infinity`, as null. */
export const storedTime = (time: number | null | undefined): number => time ?? -Infinity;
