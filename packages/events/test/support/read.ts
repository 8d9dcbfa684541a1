import { readEvents } from "../../src/index.ts";

/** All that a source gives: records by kind, warnings, and the refusal that ended it, if any. */
export async function read(source, options = {}, reader = readEvents) {
  const records = [];
  const warnings = [];
  let refusal: Error | undefined;
  try {
    for await (const batch of reader(source, { ...options, onWarning: (text) => warnings.push(text) })) {
      records.push(...batch);
    }
  } catch (error) {
    if (error.name !== "EventFileError") throw error;
    refusal = error;
  }
  const good = records.filter(({ type }) => type === "event");
  return {
    records,
    events: good.map(({ event }) => event),
    times: good.map(({ time }) => time),
    errors: records.filter(({ type }) => type === "error"),
    warnings,
    refusal: refusal?.message,
  };
}

export function ruleWhere(where, more = {}) {
  return { id: "rule", pattern: [{ name: "step", where }], ...more };
}

/** Cuts at the given sizes, over and over. */
export function* inChunks(bytes, sizes) {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}
