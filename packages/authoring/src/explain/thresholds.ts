import type { Failure } from "@weir/conditions";

/** A failed comparison of one value with a written number, such as `count($recent) >= 5`. */
export interface MissedThreshold {
  value: number;
  /** How far the value lay from the number. */
  distance: number;
  /** The least value that passes, where there is one. */
  needed?: number;
}

const THRESHOLD = /^(.+) ([<>]=?) (-?[\d.]+(?:e[+-]?\d+)?)$/s;

/** A failure holds its condition and the names of its values in canonical text, so they can be matched exactly. */
export function missedThreshold({ condition, values }: Failure): MissedThreshold | undefined {
  const [, subject = "", operator, written] = THRESHOLD.exec(condition) ?? [];
  const value = values[subject];
  if (typeof value !== "number") return undefined;
  const threshold = Number(written);
  const missed = { value, distance: Math.abs(value - threshold) };
  const isCount = /^count(Distinct)?\(/.test(subject);
  if (operator === ">=" && (isCount || subject.startsWith("sum("))) return { ...missed, needed: threshold };
  return operator === ">" && isCount ? { ...missed, needed: Math.floor(threshold) + 1 } : missed;
}
