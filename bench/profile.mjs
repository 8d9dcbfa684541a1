/** Times one workload on Weir alone, beside the first release or under the profiler. */
import { Session } from "node:inspector/promises";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { firstRelease, withoutFirstRelease } from "./first-release.mjs";
import { inFreshProcess } from "./measure.mjs";
import { formatNumber } from "./runner/table.mjs";
import { summarize, timedPart, timeWeir, WARM_UP_ROUNDS } from "./throughput.mjs";
import { WORKLOADS } from "./workloads/index.mjs";

const USAGE = `Usage: node bench/profile.mjs WORKLOAD… [--first] [--profile] [--scale N] [--seconds N]

  --first      Also times the first release, and compares the matches.
  --profile    Lists the functions in which the timed events spend their time.
  --scale N    A share of the workload's full size.
  --seconds N  How long to go on with rounds (default 1).

Workloads: ${Object.keys(WORKLOADS).join(", ")}`;

const flag = { type: "boolean" };
const one = { type: "string", default: "1" };
const options = { first: flag, profile: flag, scale: one, seconds: one };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const scale = Number(values.scale);
const least = { rounds: WARM_UP_ROUNDS + 2, milliseconds: 1000 * values.seconds };
if (
  positionals.length === 0 ||
  !positionals.every((name) => Object.hasOwn(WORKLOADS, name)) ||
  !(scale > 0)
) {
  console.error(USAGE);
  process.exit(2);
}

/** The fastest round says most on a busy machine. */
function report(title, rounds) {
  const { speed, matches, checksum } = summarize(rounds);
  const best = Math.min(...rounds.map((round) => (1e6 * round.milliseconds) / round.events));
  const costs = `${formatNumber(1e9 / speed)} ns an event (${formatNumber(best)} at best)`;
  console.log(`${title}: ${formatNumber(speed)} events/s, ${costs}, ${formatNumber(matches)} matches`);
  return { speed, best, checksum };
}

function printHottest({ nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = new Map();
  const pending = nodes.filter(({ callFrame }) => callFrame.functionName === timedPart.name);
  for (const { callFrame, hitCount, children = [] } of pending) {
    const place = `${callFrame.functionName || "(closure)"} ${basename(callFrame.url)}:${callFrame.lineNumber + 1}`;
    samples.set(place, (samples.get(place) ?? 0) + hitCount);
    pending.push(...children.map((id) => byId.get(id)));
  }
  const total = [...samples.values()].reduce((sum, count) => sum + count, 0);
  for (const [place, count] of [...samples].sort((a, b) => b[1] - a[1]).slice(0, 25)) {
    console.log(`${((100 * count) / total).toFixed(1).padStart(6)}%  ${place}`);
  }
}

async function profile(name) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 200 });
  await session.post("Profiler.start");
  report(`${name}, profiled`, await timeWeir(name, scale, least));
  printHottest((await session.post("Profiler.stop")).profile);
}

function compare(name) {
  const time = (root) =>
    inFreshProcess(new URL("throughput.mjs", import.meta.url).href, "timeWeir", name, scale, least, root);
  const own = report(name, time());
  if (!values.first) return;
  const root = firstRelease();
  if (!root) throw new Error(`--first ${withoutFirstRelease().detail}.`);
  const first = report("  the first release", time(root));
  const ratios = `${formatNumber(own.speed / first.speed)}× (${formatNumber(first.best / own.best)}× at best)`;
  console.log(`  ${ratios}, ${own.checksum === first.checksum ? "the same" : "DIFFERENT"} matches`);
}

for (const name of positionals) await (values.profile ? profile(name) : compare(name));
