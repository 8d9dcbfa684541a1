/** Memory and time when one key holds thousands of events or partial matches. */
import { createEngine } from "weir-cep";
import { attempt, costRows, heldBy, ratioRow, speedRows } from "../compare.mjs";
import { FIRST_TIME } from "../events.mjs";
import { inLimitedHeap, scaled } from "../measure.mjs";
import { failureLines, loopRule } from "../workloads/busy-keys.mjs";

const LOOP_TITLES = {
  greedy: "a greedy loop",
  "not-greedy": "a loop that is not greedy",
  having: "a loop with `having`",
  suppress: "a loop with `suppress`",
  until: "a loop with `until`",
  "not-behind": "a loop with a NOT behind it",
  rising: "a loop that reads its latest event",
};

/** The number of failures in the one match. Any other outcome is an error. */
export function failuresThenSuccess(count) {
  const engine = createEngine({ rules: [loopRule("not-greedy")] });
  const results = [];
  for (const line of failureLines(count)) results.push(...engine.push(JSON.parse(line)));
  results.push(...engine.push({ timestamp: FIRST_TIME + count, key: "k0", kind: "b" }), ...engine.end());
  if (results.length === 1 && results[0].type === "match") return results[0].events.failures.length;
  throw new Error(`There are ${results.length} results, and the first is of type ${results[0]?.type}.`);
}

export async function run({ scale }) {
  const memory = Object.entries(LOOP_TITLES).flatMap(([name, title]) => {
    const measure = `Memory for ten times the events in ${title}`;
    const held = (events) => heldBy(`${name}-${events}`, scale) / 1e6;
    return attempt(measure, () => ratioRow(measure, held(20_000), held(2000), "MB", 12));
  });
  const count = scaled(20_000, scale);
  const whole = "Failures in the one match of 20,000 and then a success, in a 256 MB heap";
  const burst = "An event of a burst with 5,000 in the window, over 500";
  return [
    ...memory,
    ...attempt(whole, () => ({
      measure: whole,
      value: inLimitedHeap(256, import.meta.url, "failuresThenSuccess", count),
      atLeast: count,
    })),
    ...costRows(burst, "burst-5000", "burst-500", scale, 1.5),
    ...costRows(
      "The same, where the total is never reached",
      "small-burst-5000",
      "small-burst-500",
      scale,
      1.5,
    ),
    ...costRows("A payment with 100,000 orders waiting, over 1,000", "join-100000", "join-1000", scale, 2),
    ...speedRows("Payments with 100,000 orders waiting", "join-100000", scale, { esper: 2 }),
  ];
}
