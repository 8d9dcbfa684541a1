/** Runs one workload on Weir alone and in this process, so that `--cpu-prof` and its like see it. */
import { formatNumber } from "./runner/table.mjs";
import { eventCount, runRounds, summarize, WARM_UP_ROUNDS } from "./throughput.mjs";
import { WORKLOADS } from "./workloads/index.mjs";

const [name, rounds = 7, count = eventCount(1)] = process.argv.slice(2);
if (!Object.hasOwn(WORKLOADS, name) || !(rounds >= 1 && count >= 1)) {
  console.error("Usage: node [--cpu-prof] bench/profile.mjs WORKLOAD [ROUNDS] [EVENTS]");
  console.error(`Workloads: ${Object.keys(WORKLOADS).join(", ")}`);
  process.exit(2);
}

const timed = runRounds(name, Number(count), WARM_UP_ROUNDS + Number(rounds));
const { speed, matches } = summarize(timed, Number(count));
const cost = formatNumber(1e9 / speed);
console.log(
  `${name}: ${formatNumber(speed)} events/s, ${cost} ns an event, ${formatNumber(matches)} matches`,
);
console.log(
  `Rounds in ms, warm-up included: ${timed.map((round) => round.milliseconds.toFixed(1)).join(" ")}`,
);
