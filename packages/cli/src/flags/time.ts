import type { EngineOptions } from "@weir/engine";
import { parseDuration } from "@weir/rule-schema";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type LimitFlags, limitsFrom } from "./limits.ts";

export interface TimeFlags {
  timeField?: string[];
  timeUnit?: "s" | "ms" | "us" | "ns" | "excel";
  timeFormat?: string;
  timeZone?: string;
  timeYear?: number;
  /** In milliseconds. */
  lateness?: number;
  processingTime?: boolean;
  tieBreaker?: string;
}

export interface IdleTimeoutFlag {
  /** In milliseconds; `Infinity` for `off`, and undefined if the flag was not given. As `IdleClock` takes it. */
  idleTimeout?: number;
}

export function addTimeFlags(command: Command): Command {
  const units = new Option(
    "--time-unit <unit>",
    "unit of times that are numbers (default: found from their size)",
  );
  return command
    .option(
      "--time-field <field>",
      "field that holds an event's time; if repeated, the first that has a value (default: timestamp, or the field that clearly is the time)",
      (field, earlier: string[] = []) => [...earlier, field],
    )
    .addOption(units.choices(["s", "ms", "us", "ns", "excel"]))
    .option("--time-format <pattern>", 'how times are written, such as "dd/MM/yyyy HH:mm:ss"')
    .option("--time-zone <zone>", "zone of times that name none, such as Europe/Paris (default: UTC)", zone)
    .option("--time-year <year>", "year of times that name none, as in syslog", wholeNumber)
    .option("--lateness <duration>", "how far events may be out of order, such as 30s (default: 0)", duration)
    .option("--processing-time", "time each event by its arrival instead of by a field")
    .option("--tie-breaker <field>", "field that orders events of equal time (default: their arrival)");
}

/** `byDefault` only tells the help what the command does without the flag. */
export function addIdleTimeoutFlag(command: Command, byDefault = "follows how senders batch"): Command {
  const parse = (text: string) => (text === "off" ? Number.POSITIVE_INFINITY : duration(text));
  const help = `silence after which event time goes on at the pace of the clock, or "off" (default: ${byDefault})`;
  return command.option("--idle-timeout <duration>", help, parse);
}

export type FlagEngineOptions = Omit<TimeFlags, "timeField"> &
  Pick<EngineOptions, "timeField"> & { limits: ReturnType<typeof limitsFrom> };

/** What `createEngine` takes from the time flags and `--limit`. A flag that was not given has no entry. */
export function engineOptionsFrom(flags: TimeFlags & LimitFlags): FlagEngineOptions {
  const { timeUnit, timeFormat, timeZone, timeYear, lateness, processingTime, tieBreaker } = flags;
  const timeField = flags.timeField?.length === 1 ? flags.timeField[0] : flags.timeField;
  const options = {
    timeField,
    timeUnit,
    timeFormat,
    timeZone,
    timeYear,
    lateness,
    processingTime,
    tieBreaker,
  };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), limits: limitsFrom(flags) };
}

/** Parses a flag's duration to milliseconds. */
export function duration(text: string): number {
  const milliseconds = parseDuration(/^\d+$/.test(text) ? Number(text) : text);
  if (milliseconds === undefined)
    throw new InvalidArgumentError("Give a duration such as 500ms, 30s or 1h30m.");
  return milliseconds;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

function zone(timeZone: string): string {
  if (/^[+-]\d\d(:?\d\d)?$/.test(timeZone)) return timeZone;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return timeZone;
  } catch {
    throw new InvalidArgumentError("Give an IANA zone such as Europe/Paris, or an offset such as +08:00.");
  }
}
