/** The seeded events that all suites share. */
import { closeSync, openSync, writeSync } from "node:fs";

export const KINDS = [..."abcdefghij"];
export const FIRST_TIME = Date.UTC(2026, 0, 1);

/** Returns a function that gives a whole number from 0 to below its argument, alike on every machine. */
export function seededRandom(seed = 1) {
  let state = seed;
  return (below) => {
    // A counter through an integer hash: neighbouring draws, which fill one event, are not correlated.
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return Math.floor((((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32) * below);
  };
}

/**
 * Lines of JSON, one event a millisecond: `key` uniform over `keys` texts, `kind` over a to j, `v` from
 * 1 to 100. `fields(random, index)` adds fields or replaces these.
 */
export function* eventLines(count, { keys = 10_000, seed = 1, fields } = {}) {
  const random = seededRandom(seed);
  for (let index = 0; index < count; index++) {
    yield JSON.stringify({
      timestamp: FIRST_TIME + index,
      key: `k${random(keys)}`,
      kind: KINDS[random(KINDS.length)],
      v: 1 + random(100),
      ...fields?.(random, index),
    });
  }
}

/** Parsed from JSON, so that objects and strings have the shapes that users' events have. */
export function parsedEvents(count, options) {
  return Array.from(eventLines(count, options), (line) => JSON.parse(line));
}

/** Writes any iterable of lines without holding it all. */
export function writeLines(path, lines) {
  const file = openSync(path, "w");
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < 2 ** 20) continue;
    writeSync(file, chunk);
    chunk = "";
  }
  writeSync(file, chunk);
  closeSync(file);
}
