import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** `size` at scale 1, and at least `least`. */
export const scaled = (size, scale, least = 1) => Math.max(least, Math.round(size * scale));

export function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The bytes in use after a full collection, typed arrays included. Needs `--expose-gc`. */
export function heldBytes() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/**
 * Calls the export `name` of the module at `url` in a new process, so that no other workload has shaped its
 * compiled code or its heap. Arguments and the returned value pass as JSON.
 */
export const inFreshProcess = (url, name, ...args) => callInChild([], url, name, args);

/** As `inFreshProcess`, with a heap of this many megabytes. */
export const inLimitedHeap = (megabytes, url, name, ...args) =>
  callInChild([`--max-old-space-size=${megabytes}`], url, name, args);

function callInChild(flags, url, name, args) {
  const script = fileURLToPath(new URL("runner/call.mjs", import.meta.url));
  const child = spawnSync(
    process.execPath,
    ["--expose-gc", ...flags, script, url, name, JSON.stringify(args)],
    {
      // What the call prints goes to standard error, since the report owns standard output.
      stdio: ["ignore", 2, 2, "pipe"],
    },
  );
  if (child.status !== 0) throw new Error(`${name} in ${url} failed (${child.signal ?? child.status}).`);
  return JSON.parse(child.output[3]);
}
