/** The W3C extended format of IIS, CloudFront and many proxies. Each `#Fields:` line names the columns below it. */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";
import { type LineFormat, wrongWidth } from "./line-format.ts";
import type { LogField } from "./log-field.ts";

const VALUE = /"((?:[^"]|""){0,65536})"(?= |$)|[^ ]+/g;

export const w3c: LineFormat = (fields, reading) => {
  reading.untyped = true;
  let names: string[] = [];
  let columns: LogField[] = [];
  /** A log may give its date only once, in `#Date:`. It is undefined where the lines have their own. */
  let date: string | undefined;
  let lacksDate = false;
  let lastClock = "";

  function refit(): void {
    columns = names.map((name) => fields.named(name));
  }

  function readDirective(text: string): void {
    const [, name = "", rest = ""] = /^#([\w-]+): *(.*)$/.exec(text) ?? [];
    if (/^(start-)?date$/i.test(name)) [date, lastClock] = [/^\d{4}-\d\d-\d\d/.exec(rest)?.[0], ""];
    if (name.toLowerCase() !== "fields") return;
    names = rest.trim().split(/\s+/).map(ownCopy);
    lacksDate = names.includes("time") && !names.includes("date");
    if (names.includes("time") && (!lacksDate || date !== undefined))
      reading.timeOfFormat = { timeParts: ["date", "time"] };
    refit();
  }

  /** The day moves on where the clock falls from the evening to the morning. */
  function dateAt(clock: string): string | undefined {
    const next =
      lastClock >= "18" && clock < "06" ? new Date(Date.parse(date ?? "") + 86_400_000) : undefined;
    if (next !== undefined && !Number.isNaN(+next)) date = next.toISOString().slice(0, 10);
    lastClock = clock;
    return date;
  }

  function read(text: string): EventData | string | undefined {
    if (text[0] === "#") return void readDirective(text);
    if (columns.length === 0) return "No #Fields line stands before this one, so its values have no names.";
    const values = valuesOf(text, columns.length);
    if (values.length !== columns.length) return wrongWidth(values.length, columns.length);
    const event: EventData = {};
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as string;
      if (value !== "-" && value !== "") (columns[at] as LogField).setUntyped(event, value);
    }
    if (lacksDate && date !== undefined && typeof event.time === "string") event.date = dateAt(event.time);
    return event;
  }
  return { read, refit };
};

function valuesOf(text: string, expected: number): string[] {
  if (text.includes("\t")) {
    const values = text.split("\t");
    while (values.length > expected && values.at(-1) === "") values.pop();
    if (values.length > 1) return values;
  }
  if (!text.includes('"') && !text.includes("  ")) return text.trim().split(" ");
  return [...text.trim().matchAll(VALUE)].map(([whole, quoted]) => quoted?.replaceAll('""', '"') ?? whole);
}
