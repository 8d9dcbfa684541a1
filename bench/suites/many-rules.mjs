/** Speed with hundreds and thousands of rules in one engine. */
import { createEngine } from "weir-cep";
import { attempt, costRows, heldBy, ratioRow, speedRows } from "../compare.mjs";
import { parsedEvents } from "../events.mjs";
import { inFreshProcess, median, milliseconds, scaled } from "../measure.mjs";
import { ResultReader } from "../throughput.mjs";
import { keyedShopFields, shopRule } from "../workloads/shops.mjs";

/** Microseconds to replace a rule and push an event, which pays for any work that the engine put off. */
export function timeSetRule(rules, changes) {
  const rounds = 9;
  let threshold = 0;
  // Every version brings a new range and a new text to the index, beside its equalities.
  const version = (shop) =>
    shopRule(
      shop % rules,
      2,
      ` and v > ${threshold++ / 1000} and (key contains "k" or key contains "${threshold}-")`,
    );
  const engine = createEngine({ rules: Array.from({ length: rules }, (_, shop) => version(shop)) });
  const events = parsedEvents(changes * rounds, { fields: keyedShopFields(rules) });
  const reader = new ResultReader();
  const costs = Array.from({ length: rounds }, (_, round) => {
    const documents = Array.from({ length: changes }, (_, index) => version(round * changes + index));
    const elapsed = milliseconds(() => {
      for (const [index, document] of documents.entries()) {
        engine.setRule(document);
        reader.read(engine.push(events[round * changes + index]));
      }
    });
    return (elapsed * 1000) / changes;
  });
  // The small engine has had less to warm up on, so the early rounds would flatter the large one.
  return median(costs.slice(4));
}

export async function run({ scale }) {
  const setRule = (rules) => inFreshProcess(import.meta.url, "timeSetRule", rules, scaled(500, scale));
  const starts = "Memory of the starts of those 300 rules, over one rule's";
  const changes = "`setRule` beside 10,000 rules, over 100";
  return [
    ...speedRows("1,000 keyed three-step rules that differ in one equality", "three-steps-1000", scale),
    ...speedRows("1,000 varied keyed rules", "varied", scale, { first: 3 }),
    ...speedRows("300 rules with one first step", "shared-start-300", scale, { esper: 50 }),
    ...attempt(starts, () =>
      ratioRow(starts, ...[300, 1].map((rules) => heldBy(`starts-${rules}`, scale) / 1e6), "MB", 1.5),
    ),
    ...costRows("An event with 10,000 keyed rules, over 10", "two-steps-10000", "two-steps-10", scale, 2),
    ...costRows("An event with 1,000 `inCidr` rules, over 10", "cidr-1000", "cidr-10", scale, 3),
    ...attempt(changes, () => ratioRow(changes, setRule(scaled(10_000, scale)), setRule(100), "µs", 3)),
  ];
}
