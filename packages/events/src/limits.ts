import type { Problem } from "./advice.ts";

export interface ReadLimits {
  /** Characters in one line, CSV record or element of a JSON array. */
  eventSize: number;
  /** Objects and arrays inside one another in one event. */
  eventDepth: number;
  /** Cells in one row of delimited text. */
  columns: number;
  /** How many times its own size a gzip or zstd file may grow to. */
  gzipRatio: number;
}

export const DEFAULT_READ_LIMITS: Readonly<ReadLimits> = {
  eventSize: 4 * 2 ** 20,
  eventDepth: 256,
  columns: 50_000,
  gzipRatio: 600,
};

/** Much deeper, and `JSON.stringify` overflows the stack on a result that holds the event. */
const DEEPEST_EVENT = 1000;

export function readLimits(given: Partial<ReadLimits> = {}): ReadLimits {
  const limit = (name: keyof ReadLimits) => given[name] ?? DEFAULT_READ_LIMITS[name];
  const eventDepth = Math.min(limit("eventDepth"), DEEPEST_EVENT);
  return {
    eventSize: limit("eventSize"),
    eventDepth,
    columns: limit("columns"),
    gzipRatio: limit("gzipRatio"),
  };
}

/** Input that passed a limit, and how to raise it. */
export function pastLimit(message: string, limit: keyof ReadLimits): Problem {
  const most = limit === "eventDepth" ? `, up to ${DEEPEST_EVENT}` : "";
  return { message, flags: `Raise the limit with --limit ${limit}=N${most}.`, asks: "limits" };
}
