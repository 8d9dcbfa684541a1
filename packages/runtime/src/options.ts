import type { EngineOptions } from "@weir/engine";

export interface RuntimeOptions extends Omit<EngineOptions, "rules" | "snapshot"> {
  /** How many bytes of events the results of one call may repeat. */
  outputBytes?: number;
}

export const DEFAULT_OUTPUT_BYTES = 2 ** 25;

/** How the engine of a live stream differs from the library's default. */
export const LIVE_OPTIONS = { matchLateEvents: true } as const;

const NEWER_LIMITS = ["workPerEvent", "outputPerEvent", "heldEventsPerKey", "heldEvents"];
const NO_BUDGET = Number.MAX_SAFE_INTEGER;

/** The options under which a log of the first release gives the state that it gave then. */
export function firstReleaseOptions<Options extends RuntimeOptions>(options: Options): Options {
  const limits = { ...options.limits, ...Object.fromEntries(NEWER_LIMITS.map((name) => [name, NO_BUDGET])) };
  return { ...options, limits, matchLateEvents: false, outputBytes: NO_BUDGET };
}
