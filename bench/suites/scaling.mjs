/** Costs that must stay flat as counts, lists, keys and partial matches grow. */
import { costRows, speedRows } from "../compare.mjs";

const EVENT_COSTS = [
  ["An event with `times: 1000`, over `times: 10`", "times-1000", "times-10", 3],
  ["An event that 5,000 waiting partial matches refuse, over 10", "waiting-5000", "waiting-10", 2],
  ["The same, where the step also reads an earlier event", "comparing-5000", "comparing-10", 2],
  ["A key of two fields, over one", "key-of-two", "key-of-one", 1.5],
  ["`in list(…)` with a million items, over ten", "list-1000000", "list-10", 3],
];

export async function run({ scale }) {
  return [
    ...EVENT_COSTS.flatMap(([measure, large, small, atMost]) =>
      costRows(measure, large, small, scale, atMost),
    ),
    ...speedRows("Whole-number arithmetic", "arithmetic", scale, { first: 1 }),
  ];
}
