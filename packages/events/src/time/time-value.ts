import { plainPathReader } from "@weir/conditions";
import { timeFieldsOf } from "../fields/field-uses.ts";
import type { ReadSettings } from "../read-options.ts";

/** Gives an event's time as it is written, or undefined if it has none. */
export type TimeValue = (event: object) => unknown;

/** Stands for an empty part, so that a date whose time of day is missing is unreadable rather than midnight. */
export const MISSING_PART = "(empty)";

/** A spreadsheet or a data frame writes a date as its midnight. */
export const MIDNIGHT = /[T ](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? ?AM)$/;

const NUMBERED_PARTS = /^(\d{4}) (\d\d?) (\d\d?) (\d\d?)(?: (\d\d?)(?: (\d\d?)(\.\d+)?)?)?$/;

export function timeValueOf(settings: ReadSettings): TimeValue {
  const readers = timeFieldsOf(settings).map((name) => plainPathReader(name));
  if (settings.timeParts !== undefined) return joined(readers, settings.timeFormat !== undefined);
  return (event) => {
    for (let at = 0; at < readers.length; at++) {
      const value = (readers[at] as TimeValue)(event);
      if (typeof value === "number" || isFilled(value)) return value;
    }
    return undefined;
  };
}

export function isFilled(value: unknown): boolean {
  return value !== undefined && value !== null && value !== "";
}

function joined(readers: readonly TimeValue[], asWritten: boolean): TimeValue {
  return (event) => {
    let text = "";
    let anyFilled = false;
    for (let at = 0; at < readers.length; at++) {
      const value = (readers[at] as TimeValue)(event);
      anyFilled ||= isFilled(value);
      const part = !isFilled(value)
        ? MISSING_PART
        : typeof value === "object"
          ? JSON.stringify(value)
          : value;
      if (at === 1 && !asWritten && text.length > 12) text = text.replace(MIDNIGHT, "");
      text = at === 0 ? String(part) : `${text} ${part}`;
    }
    if (!anyFilled) return undefined;
    return asWritten || readers.length < 4 ? text : text.replace(NUMBERED_PARTS, isoOfParts);
  };
}

/** Year, month, day, hour and so on, each a number of its own. */
function isoOfParts(_whole: string, ...parts: (string | undefined)[]): string {
  const [year, month, day, hour, minute, second] = parts
    .slice(0, 6)
    .map((part = "") => part.padStart(2, "0"));
  return `${year}-${month}-${day}T${hour}:${minute}:${second}${parts[6] ?? ""}`;
}
