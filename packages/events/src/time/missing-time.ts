import { type Advice, adviceOf, type Problem, type Remedy, remedy, withFlags } from "../advice.ts";
import { quoted, shellWord } from "../event-file-error.ts";
import { timeFieldsOf } from "../fields/field-uses.ts";
import { leavesOf } from "../fields/leaves.ts";
import type { ReadSettings } from "../read-options.ts";
import { type Candidate, findTimes, settingsOf, type TimeFindings } from "./time-candidates.ts";

const MOST_NAMED = 8;

export interface MissingTimeOptions extends ReadSettings {
  /** Other events had a time, so another field could only serve in addition. */
  othersHadTime?: boolean;
}

/** Says that the time is missing from `event`, which of its fields would serve, and the flag for that. */
export function describeMissingTime(event: object, options: MissingTimeOptions): string {
  return withFlags(problemOfEvent(event, options));
}

export function adviseOnMissingTime(event: object, options: MissingTimeOptions): Advice {
  return adviceOf(problemOfEvent(event, options));
}

function problemOfEvent(event: object, options: MissingTimeOptions): Problem {
  const wanted = timeFieldsOf(options);
  const holdsTime = (value: unknown) =>
    Array.isArray(value) && wanted.some((name) => Object.hasOwn(Object(value[0]), name));
  const [eventsPath] = options.othersHadTime
    ? []
    : (leavesOf(event).find(([, value]) => holdsTime(value)) ?? []);
  if (eventsPath !== undefined) {
    return {
      message: `Rules need a time, and only the objects in ${quoted(eventsPath)} have one.`,
      flags: `If they are the events, add --events-path ${shellWord(eventsPath)}.`,
      remedies: [remedy(`Read the items of ${quoted(eventsPath)} as the events`, { eventsPath })],
    };
  }
  const findings = findTimes([event], options);
  if (!options.othersHadTime) return missingTime(findings, options, "the event has no field");

  const message = `Rules need a time, and this event has no field ${wanted.map(quoted).join(" or ")}.`;
  const other = findings.candidates.find(({ names }) => names.length === 1)?.names[0];
  if (other === undefined || options.timeParts !== undefined) return { message };
  const timeField = [...wanted, other];
  return {
    message: `${message} Its ${quoted(other)} looks like a time.`,
    flags: `To fall back on it, add ${timeField.map((name) => `--time-field ${shellWord(name)}`).join(" ")}.`,
    remedies: [remedy(`Fall back on ${quoted(other)}`, { timeField })],
  };
}

/** `lack` is such as "there is no column". */
export function missingTime(findings: TimeFindings, given: ReadSettings, lack: string): Problem {
  const start = `Rules need a time, and ${lack} ${timeFieldsOf(given).map(quoted).join(" or ")}`;
  const candidates = findings.candidates.slice(0, MOST_NAMED);
  const [first] = candidates;
  if (first !== undefined) {
    const looks =
      candidates.length > 1
        ? "look like times"
        : first.names.length > 1
          ? "together look like a time"
          : "looks like a time";
    return {
      message: `${start}; ${candidates.map(nameOf).join(", ")} ${looks}.`,
      flags: `${candidates.length > 1 ? "Say which, as in" : "Add"} ${flagOf(first)}.`,
      remedies: candidates.map(remedyOf),
    };
  }
  const [date] = findings.dates;
  const [clock] = findings.clocks;
  if (date === undefined && clock === undefined && findings.unread !== undefined) {
    return {
      message: `${start}; ${quoted(findings.unread)} has the name of a time, but is written in no known way.`,
      flags: "Say how it is written with --time-format.",
      asks: "timeFormat",
    };
  }
  const part =
    date !== undefined
      ? `${quoted(date)} holds a date without a time of day`
      : clock !== undefined && `${quoted(clock)} holds a time of day without a date`;
  return {
    message: `${start}; ${part || "nothing else looks like a time"}.`,
    flags: "Name the time with --time-field, or time events by their arrival with --processing-time.",
    asks: "timeField",
  };
}

export function nameOf({ names, format }: Candidate): string {
  return names.map(quoted).join(" + ") + (format === undefined ? "" : ` as ${format}`);
}

export function flagOf({ names, format }: Candidate): string {
  const [name = ""] = names;
  if (names.length === 1) return `--time-field ${/[$`!]/.test(name) ? shellWord(name) : quoted(name)}`;
  return `--time-parts ${shellWord(names.join(","))}${format === undefined ? "" : ` --time-format "${format}"`}`;
}

export function remedyOf(candidate: Candidate): Remedy {
  const options = { timeField: undefined, timeParts: undefined, ...settingsOf(candidate) };
  return remedy(`Use ${nameOf(candidate)} as the time`, options);
}
