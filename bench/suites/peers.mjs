/** Weir beside Flink's CEP operator, Esper and its own first release, on the same events. */
import { speedRows } from "../compare.mjs";
import { geometricMean } from "../measure.mjs";
import { hasRequests } from "../workloads/requests.mjs";

/** The least ratios wanted. Esper's patterns cannot say `loop`. */
const TARGETS = {
  pair: { flink: 10, esper: 2.5, first: 1 },
  sequence: { flink: 10, esper: 4, first: 1 },
  loop: { flink: 10, first: 1 },
  absence: { flink: 10, esper: 4, first: 1 },
  rising: { flink: 10, esper: 4, first: 1 },
};

/** Weir's row also carries the workload's bars for the chart. */
function workloadRows(name, scale, targets) {
  const [own, ...others] = speedRows(name, name, scale, targets);
  const [flink, esper] = ["flink", "esper"].map((side) => others.find((row) => row.side === side)?.speed);
  return [{ ...own, bars: flink && { name, weir: own.value, esper, flink } }, ...others];
}

export async function run({ scale }) {
  const standard = Object.entries(TARGETS).flatMap(([name, targets]) => workloadRows(name, scale, targets));
  const overFlink = standard.filter(({ side, value }) => side === "flink" && value).map(({ value }) => value);
  const mean = overFlink.length === Object.keys(TARGETS).length ? geometricMean(overFlink) : null;
  const real = hasRequests
    ? workloadRows("requests", scale, { flink: 10 })
    : [{ measure: "requests", value: null, detail: "set WEIR_WEB_REQUESTS to a file of web requests" }];
  return [
    ...standard,
    { measure: "Geometric mean of the five, over Flink", value: mean, unit: "×", atLeast: 15 },
    ...real,
  ];
}
