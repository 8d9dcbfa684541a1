import type { Limits } from "@weir/engine";
import type { ReadLimits } from "@weir/events";
import { DEFAULT_RULE_LIMITS, nearest } from "@weir/rule-schema";
import { type Command, InvalidArgumentError } from "commander";

export type RaisedLimits = Partial<Limits & ReadLimits>;

export interface LimitFlags {
  limit?: RaisedLimits;
}

// Named here, so that a command which only reads rules need not load the engine and the readers.
const RUNNING_LIMITS: readonly (keyof RaisedLimits)[] = [
  "partialMatchesPerKey",
  "partialMatches",
  "heldEventsPerKey",
  "heldEvents",
  "windowEventsPerKey",
  "windowEvents",
  "workPerEvent",
  "outputPerEvent",
  "bufferedEvents",
];
const READING_LIMITS: readonly (keyof ReadLimits)[] = ["eventSize", "eventDepth", "columns", "gzipRatio"];

export const LIMIT_NAMES: readonly string[] = [
  ...Object.keys(DEFAULT_RULE_LIMITS),
  ...RUNNING_LIMITS,
  ...READING_LIMITS,
];

/** Adds `--limit NAME=N`, once, however many groups of flags ask for it. */
export function addLimitFlags(command: Command): Command {
  if (command.options.some((option) => option.long === "--limit")) return command;
  return command.option("--limit <name=n>", `set a limit, repeatable: ${LIMIT_NAMES.join(", ")}`, addLimit);
}

/** Fits the `limits` option of `validateRule` and `createEngine`. */
export function limitsFrom(flags: LimitFlags): Partial<Limits> {
  const isReading = (name: string) => READING_LIMITS.includes(name as keyof ReadLimits);
  return Object.fromEntries(Object.entries(flags.limit ?? {}).filter(([name]) => !isReading(name)));
}

function addLimit(text: string, earlier: RaisedLimits = {}): RaisedLimits {
  const [written = "", amount = ""] = text.split("=");
  const name = written.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  if (!LIMIT_NAMES.includes(name)) {
    const meant = nearest(name, LIMIT_NAMES);
    throw new InvalidArgumentError(
      meant ? `Did you mean ${meant}?` : `The limits are ${LIMIT_NAMES.join(", ")}.`,
    );
  }
  const value = Number(amount.replaceAll("_", ""));
  if (!Number.isSafeInteger(value) || value < 1) {
    throw new InvalidArgumentError(`Give a whole number above zero, as in ${name}=5000000.`);
  }
  return { ...earlier, [name]: value };
}
