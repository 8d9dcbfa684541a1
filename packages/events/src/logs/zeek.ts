/** Zeek's tab-separated logs, which name their fields and types in lines that start with `#`. */

import type { EventData } from "@weir/engine";
import { ownCopy } from "../text/own-copy.ts";
import { type LineFormat, wrongWidth } from "./line-format.ts";
import type { LogField } from "./log-field.ts";

/** Undefined for text that is not of the type. */
type ValueReader = (text: string) => unknown;

const NUMBER_TYPES = new Set(["time", "interval", "double", "count", "int", "port"]);
const NUMBER = /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export const zeek: LineFormat = (fields, reading) => {
  const marks = { separator: "\t", set_separator: ",", empty_field: "(empty)", unset_field: "-" };
  let names: string[] = [];
  let types: string[] = [];
  let columns: { field: LogField; read: ValueReader | undefined }[] = [];

  function readerOf(type: string): ValueReader {
    const inner = /^(?:set|vector|table)\[(\w+)\]$/.exec(type)?.[1];
    if (inner !== undefined) return listReader(readerOf(inner));
    if (type === "bool") return (text) => (text === "T" || text === "F" ? text === "T" : undefined);
    return NUMBER_TYPES.has(type)
      ? readNumber
      : (text) => (text === marks.empty_field ? "" : unescaped(text));
  }

  function listReader(readItem: ValueReader): ValueReader {
    return (text) => {
      if (text === marks.empty_field) return [];
      const items = text
        .split(marks.set_separator)
        .map((item) => (item === marks.unset_field ? null : readItem(item)));
      return items.includes(undefined) ? undefined : items;
    };
  }

  function refit(): void {
    const typed = types.length === names.length;
    columns = names.map((name, at) => ({
      field: fields.named(name),
      read: typed ? readerOf(types[at] as string) : undefined,
    }));
  }

  function readDirective(text: string): void {
    if (text.startsWith("#separator ")) marks.separator = unescaped(text.slice(11).trim()) || "\t";
    const [name = "", ...values] = text.slice(1).trimEnd().split(marks.separator).map(ownCopy);
    if (name === "fields") [names, types] = [values, []];
    else if (name === "types") types = values;
    else if (name !== "separator" && Object.hasOwn(marks, name) && values[0])
      marks[name as keyof typeof marks] = values[0];
    if (name === "fields" && names.includes("ts")) reading.timeOfFormat = { timeField: "ts", timeUnit: "s" };
    if (name === "fields" || name === "types") refit();
  }

  function read(text: string): EventData | string | undefined {
    if (text[0] === "#") return void readDirective(text);
    if (columns.length === 0) return "No #fields line stands before this one, so its values have no names.";
    const values = text.split(marks.separator);
    while (values.length > columns.length && values.at(-1) === "") values.pop();
    if (values.length !== columns.length) return wrongWidth(values.length, columns.length);
    const event: EventData = {};
    for (let at = 0; at < values.length; at++) {
      const written = values[at] as string;
      if (written === marks.unset_field || written === "") continue;
      const { field, read: readValue } = columns[at] as (typeof columns)[number];
      const value = readValue?.(written);
      if (value !== undefined) field.set(event, value);
      // `zeek-cut -d` writes a time as text, and leaves its type.
      else if (readValue === undefined || types[at] === "time") field.setUntyped(event, written);
      else return `The value of ${JSON.stringify(names[at])} is not of its type, ${types[at]}.`;
    }
    return event;
  }
  return { read, refit };
};

function readNumber(text: string): number | string | undefined {
  if (!NUMBER.test(text)) return undefined;
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number + 0 : ownCopy(text);
}

/** Bytes are written as `\x09`. Those that make no UTF-8 keep that form. */
function unescaped(text: string): string {
  if (!text.includes("\\")) return ownCopy(text);
  return text.replace(/\\\\|(?:\\x[\da-fA-F]{2})+/g, (run) => {
    if (run === "\\\\") return "\\";
    try {
      return utf8.decode(Uint8Array.from(run.slice(2).split("\\x"), (hex) => Number.parseInt(hex, 16)));
    } catch {
      return run;
    }
  });
}
