/** Costs that must stay flat as rules, counts and partial matches grow. */
import { createEngine } from "weir-cep";
import { parsedEvents } from "../events.mjs";
import { inFreshProcess, median, milliseconds, scaled } from "../measure.mjs";
import { formatNumber } from "../runner/table.mjs";
import { measureWeir, ResultReader } from "../throughput.mjs";
import { keyedShopFields, shopRule } from "../workloads/shops.mjs";

const EVENT_COSTS = [
  ["An event with 10,000 keyed two-step rules, over 10", "two-steps-10000", "two-steps-10", 3],
  ["An event with `times: 1000`, over `times: 10`", "times-1000", "times-10", 3],
  ["An event that 5,000 waiting partial matches refuse, over 10", "waiting-5000", "waiting-10", 2],
  ["The same, where the step also reads an earlier event", "comparing-5000", "comparing-10", 2],
];

function ratioRow(measure, large, small, unit, atMost) {
  const detail = `${formatNumber(large)} and ${formatNumber(small)} ${unit}`;
  return { measure, value: large / small, unit: "×", atMost, detail };
}

/** Microseconds to replace a rule and push an event, which pays for any work that the engine put off. */
export function timeSetRule(rules, changes) {
  const rounds = 9;
  let threshold = 0;
  // Every version brings a new range to the index, beside its equalities.
  const version = (shop) => shopRule(shop % rules, 2, ` and v > ${threshold++ / 1000}`);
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
  const nanoseconds = (name) => 1e9 / measureWeir(name, scale).speed;
  const setRule = (rules) => inFreshProcess(import.meta.url, "timeSetRule", rules, scaled(1000, scale));
  return [
    ...EVENT_COSTS.map(([measure, large, small, atMost]) =>
      ratioRow(measure, nanoseconds(large), nanoseconds(small), "ns", atMost),
    ),
    ratioRow(
      "`setRule` beside 10,000 rules, over 100",
      setRule(scaled(10_000, scale)),
      setRule(100),
      "µs",
      3,
    ),
  ];
}
