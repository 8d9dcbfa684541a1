/** An engine in which every event starts a partial match that goes on waiting. */
import { eventLines } from "../events.mjs";
import { RULES } from "../patterns.mjs";

export const WAITING_OPTIONS = {
  rules: [{ ...RULES.sequence, within: "1h" }],
  limits: { partialMatches: 1e7 },
};

export const startingLines = (count, keys) =>
  eventLines(count, { fields: (_, index) => ({ key: `k${index % keys}`, kind: "a" }) });

export function expectWaiting(engine, count) {
  const { partialMatches } = engine.counters();
  if (partialMatches !== count) throw new Error(`${partialMatches} partial matches wait, and not ${count}.`);
}
