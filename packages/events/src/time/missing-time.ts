import { type Advice, adviceOf } from "../advice.ts";
import type { Layout } from "../csv/layout.ts";
import { RowSplitter } from "../csv/row-splitter.ts";
import { quoted } from "../event-file-error.ts";
import { timeFieldsOf } from "../fields/field-uses.ts";
import { leavesOf } from "../fields/leaves.ts";
import type { ReadOptions } from "../read-options.ts";
import type { Reading } from "../reading.ts";
import { readWrittenTime } from "./written-time.ts";

const TIME_NAME = /time|date|zeit|datum|fecha|时间|日期|(^|[\s._@-])(ts?|at|when|created|epoch)$/i;
const MOST_NAMED = 8;

/** Says that the time field is missing from `event`, which of its fields look like times, and what to do. */
export function describeMissingTime(
  event: object,
  options: Pick<ReadOptions, "timeField">,
  noun: "field" | "column" = "field",
): string {
  const wanted = timeFieldsOf(options);
  const [wrapper] =
    leavesOf(event).find(
      ([, value]) => Array.isArray(value) && wanted.some((name) => Object.hasOwn(Object(value[0]), name)),
    ) ?? [];
  if (wrapper !== undefined) {
    return `Rules need a time, and only the objects in ${quoted(wrapper)} have one. If they are the events, pass that array alone.`;
  }
  const candidates = leavesOf(event)
    .filter(([name, value]) => !wanted.includes(name) && looksLikeTime(name, value))
    .slice(0, MOST_NAMED)
    .map(([name]) => quoted(name));
  const looks = `${candidates.join(", ")} ${candidates.length === 1 ? "looks like a time" : "look like times"}`;
  const found =
    candidates.length === 0
      ? `no other ${noun} looks like a time. Name one with --time-field`
      : `${looks}. Add --time-field ${candidates[0]}`;
  return `Rules need a time, and ${noun === "field" ? "the event has" : "there is"} no ${noun} ${wanted.map(quoted).join(" or ")}; ${found}, or time events by their arrival with --processing-time.`;
}

function looksLikeTime(name: string, value: unknown): boolean {
  if (typeof value !== "string" && typeof value !== "number") return false;
  const text = String(value);
  if (/^1\d{9}(\d{3}){0,3}(\.\d+)?$/.test(text) || readWrittenTime(text) !== undefined) return true;
  return (TIME_NAME.test(name) || /[a-z]At$/.test(name)) && /^$|\d/.test(text);
}

/** A table without the time column would give one error for every row, so it is refused at its header. */
export function refuseIfTimeless(reading: Reading, layout: Layout, firstLines: readonly string[]): void {
  const { options } = reading;
  const names = new Set(layout.names.map((name) => name.toLowerCase()));
  if (!options.requireTime || options.processingTime || names.size === 0) return;
  if (timeFieldsOf(options).some((field) => names.has(field.toLowerCase()))) return;

  const examples = layout.names.map(() => "");
  const rows = new RowSplitter(layout.delimiter, reading.limits, (row) => {
    if (row.fault === undefined) for (const [index, cell] of row.cells.entries()) examples[index] ||= cell;
  });
  for (const text of firstLines) rows.line(text, 0);
  const example = Object.fromEntries(layout.names.map((name, index) => [name, examples[index]]));
  throw reading.refusal(describeMissingTime(example, options, "column"), layout.headerLine || undefined);
}

export function adviseOnMissingTime(event: object, options: Pick<ReadOptions, "timeField">): Advice {
  return adviceOf(describeMissingTime(event, options));
}
