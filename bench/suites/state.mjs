/** Loading rules, and taking and restoring snapshots, each at two sizes to show how the time grows. */
import { createEngine } from "weir-cep";
import { inFreshProcess, median, milliseconds, scaled } from "../measure.mjs";
import { formatNumber } from "../runner/table.mjs";
import { variedRules } from "../workloads/varied.mjs";
import { expectWaiting, startingLines, WAITING_OPTIONS } from "../workloads/waiting.mjs";

function medianTime(work) {
  const times = Array.from({ length: 3 }, () => {
    globalThis.gc();
    return milliseconds(work);
  });
  return median(times);
}

export function timeLoad(count) {
  const rules = variedRules(count);
  return medianTime(() => createEngine({ rules }));
}

export function timeSnapshot(count) {
  const engine = createEngine(WAITING_OPTIONS);
  for (const line of startingLines(count, Math.ceil(count / 10))) engine.push(JSON.parse(line));
  let text;
  const take = medianTime(() => {
    text = JSON.stringify(engine.snapshot());
  });
  const restore = medianTime(() => {
    expectWaiting(createEngine({ ...WAITING_OPTIONS, snapshot: JSON.parse(text) }), count);
  });
  return { take, restore, bytes: Buffer.byteLength(text) };
}

export async function run({ scale }) {
  const atTwoSizes = (name, size) =>
    [size, size / 10].map((count) => inFreshProcess(import.meta.url, name, scaled(count, scale)));
  const row = (measure, value, tenth, unit = "ms") => ({
    measure,
    value,
    unit,
    detail: `${formatNumber(value / tenth)}× the ${formatNumber(tenth)} ${unit} of a tenth as many`,
  });
  const [large, small] = atTwoSizes("timeSnapshot", 1e6);
  return [
    row("Validate and load 10,000 varied rules", ...atTwoSizes("timeLoad", 10_000)),
    row("Snapshot of a million partial matches, to JSON text", large.take, small.take),
    row("Restore from that text", large.restore, small.restore),
    row("Size of that text, events included", large.bytes / 1e6, small.bytes / 1e6, "MB"),
  ];
}
