/** Checks an engine's options, so that a misspelt or impossible one is an error and not a silent default. */
import { DEFAULT_RULE_LIMITS, nearest, parseDuration } from "@weir/rule-schema";
import type { EngineOptions, Limits } from "./contract.ts";

export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  ...DEFAULT_RULE_LIMITS,
  partialMatchesPerKey: 100_000,
  partialMatches: 3_000_000,
  heldEventsPerKey: 1_000_000,
  heldEvents: 10_000_000,
  windowEventsPerKey: 1_000_000,
  windowEvents: 5_000_000,
  workPerEvent: 10_000_000,
  outputPerEvent: 2_000_000,
  bufferedEvents: 1_000_000,
});

const OPTION_NAMES = Object.keys({
  rules: true,
  timeField: true,
  timeUnit: true,
  timeFormat: true,
  timeZone: true,
  timeYear: true,
  lateness: true,
  processingTime: true,
  tieBreaker: true,
  functions: true,
  limits: true,
  matchLateEvents: true,
  guardFuture: true,
  reportAll: true,
  snapshot: true,
} satisfies Record<keyof EngineOptions, true>);

function checkNames(given: object, known: readonly string[], kind: string): void {
  for (const name of Object.keys(given)) {
    if (known.includes(name)) continue;
    const meant = nearest(name, known);
    const hint = meant ? `Did you mean "${meant}"?` : `There are: ${known.join(", ")}.`;
    throw new TypeError(`createEngine has no ${kind} ${JSON.stringify(name)}. ${hint}`);
  }
}

export function checkOptions(options: EngineOptions<never>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError("createEngine takes an object of options, such as { rules }.");
  }
  checkNames(options, OPTION_NAMES, "option");
  const { rules = [], tieBreaker = "", functions = {} } = options;
  if (!Array.isArray(rules)) throw new TypeError("rules must be an array of rule documents.");
  if (typeof tieBreaker !== "string" && typeof tieBreaker !== "function") {
    throw new TypeError("tieBreaker must be a field's name or a function that compares two events.");
  }
  for (const [name, value] of Object.entries(functions)) {
    if (typeof value !== "function") throw new TypeError(`functions.${name} must be a function.`);
  }
}

export function limitsOf(given: Partial<Limits> = {}): Limits {
  checkNames(given, Object.keys(DEFAULT_LIMITS), "limit");
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of set) {
    if (typeof value !== "number" || !(value >= 1))
      throw new RangeError(`limits.${name} must be a number of at least 1.`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}

export function latenessOf({ lateness = 0 }: EngineOptions<never>): number {
  const milliseconds = lateness === Infinity ? lateness : parseDuration(lateness);
  if (milliseconds !== undefined) return milliseconds;
  throw new RangeError(
    `lateness must be a duration such as 500, "5s" or "PT1M", not ${JSON.stringify(lateness)}.`,
  );
}
