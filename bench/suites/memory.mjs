/** Memory follows what is alive, and not what has passed. */
import { createEngine } from "weir-cep";
import { runCount } from "../compare.mjs";
import { eventLines, FIRST_TIME } from "../events.mjs";
import { firstRelease, importWeir, withoutFirstRelease } from "../first-release.mjs";
import { heldBytes, inFreshProcess, median, milliseconds, scaled } from "../measure.mjs";
import { RULES } from "../patterns.mjs";
import { formatNumber } from "../runner/table.mjs";
import { ResultReader } from "../throughput.mjs";
import { shopFields, variedRules } from "../workloads/varied.mjs";
import { expectWaiting, startingLines, WAITING_OPTIONS } from "../workloads/waiting.mjs";

const MB = 1e6;
const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** Parses and pushes in batches, so that the input is never held. Returns the engine's share of the time. */
function stream(engine, lines) {
  const reader = new ResultReader();
  const batch = [];
  let elapsed = 0;
  const flush = () => {
    elapsed += milliseconds(() => reader.pushAll(engine, batch));
    batch.length = 0;
  };
  for (const line of lines) if (batch.push(JSON.parse(line)) === 1000) flush();
  flush();
  return elapsed;
}

export function longRun(count, warmUp) {
  const options = { rules: [RULES.sequence] };
  stream(createEngine(options), eventLines(warmUp));
  const elapsed = stream(createEngine(options), eventLines(count));
  return { elapsed, peak: process.resourceUsage().maxRSS * 1024 };
}

/** Every key gets a partial match and a silence, and all are alive at once before they expire. */
export function oneOffKeys(count) {
  const silenced = {
    id: "silenced",
    keyBy: "key",
    suppress: "1h",
    pattern: [{ name: "a", where: "kind == a" }],
  };
  const engine = createEngine({ ...WAITING_OPTIONS, rules: [...WAITING_OPTIONS.rules, silenced] });
  const before = heldBytes();
  stream(engine, startingLines(count, count));
  expectWaiting(engine, count);
  const most = heldBytes();
  engine.advanceTo(FIRST_TIME + DAY);
  const after = heldBytes();
  // Also keeps the engine alive through the last measurement.
  expectWaiting(engine, 0);
  return { before, most, after };
}

/** The keys start in one hour and time out in the next, while as many events of no interest pass. */
export async function longestPause(count, root) {
  const weir = await importWeir(root);
  const engine = weir.createEngine(WAITING_OPTIONS);
  stream(engine, startingLines(count, count));
  expectWaiting(engine, count);
  globalThis.gc();
  let longest = 0;
  for (let index = 0; index <= count; index++) {
    const event = { timestamp: FIRST_TIME + HOUR + index, key: "k", kind: "j", v: 1 };
    const start = performance.now();
    engine.push(event);
    longest = Math.max(longest, performance.now() - start);
  }
  expectWaiting(engine, 0);
  return longest;
}

function pauseRows(count, scale) {
  const measure = "The longest pause while a million keys expire";
  const pause = (root) =>
    median(
      Array.from({ length: runCount(scale) }, () =>
        inFreshProcess(import.meta.url, "longestPause", count, root),
      ),
    );
  const own = pause();
  const root = firstRelease(scale);
  const compared = ["That pause, over the first release's", { unit: "×", atMost: 0.1 }];
  if (!root) return [{ measure, value: own, unit: "ms" }, withoutFirstRelease(...compared)];
  const first = pause(root);
  return [
    { measure, value: own, unit: "ms" },
    {
      measure: compared[0],
      value: own / first,
      ...compared[1],
      detail: `the first release: ${formatNumber(first)} ms`,
    },
  ];
}

export function passingRules(count) {
  const engine = createEngine({ rules: [] });
  const before = heldBytes();
  for (const rule of variedRules(count)) engine.setRule(rule);
  stream(engine, eventLines(count, { fields: shopFields }));
  const most = heldBytes();
  for (const id of engine.ruleIds()) engine.removeRule(id);
  const after = heldBytes();
  expectWaiting(engine, 0);
  return { before, most, after };
}

export function bytesPerPartialMatch(count, keys) {
  const events = Array.from(startingLines(count, keys), (line) => JSON.parse(line));
  const engine = createEngine(WAITING_OPTIONS);
  const before = heldBytes();
  new ResultReader().pushAll(engine, events);
  const held = heldBytes() - before;
  expectWaiting(engine, events.length);
  return held / count;
}

export async function run({ scale }) {
  const fresh = (name, ...args) => inFreshProcess(import.meta.url, name, ...args);
  const megabytes = (bytes) => formatNumber(bytes / MB);
  const million = scaled(1e6, scale, 100);
  const [short, long] = [million, 10 * million].map((count) => fresh("longRun", count, million / 2));
  const growth = (measure, { before, most, after }) => ({
    measure,
    value: (after - before) / MB,
    unit: "MB",
    atMost: (0.1 * before) / MB + 5,
    detail: `${megabytes(before)} MB at first, ${megabytes(most)} at most, ${megabytes(after)} after`,
  });
  const bytes = (measure, keys) => ({
    measure,
    value: Math.round(fresh("bytesPerPartialMatch", million, keys)),
    unit: "bytes",
    detail: "without its event",
  });
  return [
    {
      measure: "Time for ten times the events, over the same keys",
      value: long.elapsed / short.elapsed,
      unit: "×",
      atMost: 11,
      detail: `${formatNumber(long.elapsed)} and ${formatNumber(short.elapsed)} ms`,
    },
    {
      measure: "Peak memory for ten times the events",
      value: long.peak / short.peak,
      unit: "×",
      atMost: 1.2,
      detail: `${megabytes(long.peak)} and ${megabytes(short.peak)} MB resident`,
    },
    growth("Heap growth once a million one-off keys have expired", fresh("oneOffKeys", million)),
    growth(
      "Heap growth once 10,000 rules were added and removed",
      fresh("passingRules", scaled(10_000, scale)),
    ),
    bytes("A waiting partial match, alone in its key", million),
    bytes("A waiting partial match, among 100 of its key", Math.ceil(million / 100)),
    ...pauseRows(million, scale),
  ];
}
