import { readEvents } from "../../src/index.ts";

/** All that a source gives: records by kind, warnings, and the refusal that ended it, if any. */
export async function read(source, options = {}, reader = readEvents) {
  const records = [];
  const warnings = [];
  const advice = [];
  let refusal: Error | undefined;
  const onWarning = (text, data) => {
    warnings.push(text);
    advice.push(data);
  };
  try {
    for await (const batch of reader(source, { ...options, onWarning })) {
      records.push(...batch);
    }
  } catch (error) {
    if (error.name !== "EventFileError") throw error;
    refusal = error;
    advice.push(error.advice);
  }
  const good = records.filter(({ type }) => type === "event");
  return {
    records,
    events: good.map(({ event }) => event),
    times: good.map(({ time }) => time),
    errors: records.filter(({ type }) => type === "error"),
    warnings,
    /** Of the warnings, and last of the refusal. */
    advice,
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

export const ndjson = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");

/** Two steps, so that it needs a time. */
export const TIMED_RULE = { id: "timed", within: "1m", pattern: [{ name: "a" }, { name: "b" }] };
