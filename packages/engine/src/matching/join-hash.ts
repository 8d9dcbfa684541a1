/** The hash by which partial matches wait, and by which an event finds them. */
import { keyText, toNumber } from "@weir/conditions";
import { hashNumber, hashText } from "../state/key-text.ts";
import type { Reading } from "./cursor.ts";

/** Equal for values that are equal under `==`. Null for one that equals nothing. */
function hashOf(value: unknown): number | null {
  const number = toNumber(value);
  if (number !== undefined) return hashNumber(number);
  const text = typeof value === "string" ? value : keyText(value);
  return text === undefined ? null : hashText(text);
}

/** One hash for all values of one side of a join. Null if any of them equals nothing. */
export function hashReader(values: readonly Reading[]): Reading<number | null> {
  return (cursor) => {
    let hash = hashOf((values[0] as Reading)(cursor));
    for (let at = 1; at < values.length && hash !== null; at++) {
      const next = hashOf((values[at] as Reading)(cursor));
      hash = next === null ? null : hashNumber(Math.imul(hash, 31) + next);
    }
    return hash;
  };
}
