import type { Result } from "@weir/engine";
import { terminalSafe } from "@weir/events";
import type { RuleDocument } from "@weir/rule-schema";
import type { View } from "./view.ts";

/** What a spreadsheet takes for the start of a formula, in full width too. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Text that it would turn into a number with other digits: 007, 1.10, 12E3, and any beyond its 15 digits. */
const LOSSY_NUMBER = /^(0\d+|\d{16,}|\d+\.\d*0|\d+e\d+)$/i;

/** One row a result, with a column for each name that the rules select. */
export function csvView(rules: readonly RuleDocument[], stream: NodeJS.WriteStream): View {
  const outputs = [...new Set(rules.flatMap((rule) => Object.keys(rule.select ?? {})))];
  const names = [
    "type",
    "rule",
    "key",
    "start",
    "end",
    ...outputs.map((name) => `output.${name}`),
    "message",
    "id",
    "events",
  ];
  const row = (values: unknown[]) => `${values.map((value) => cell(value, stream.isTTY)).join(",")}\r\n`;
  const noOutputs = outputs.map(() => undefined);

  function valuesOf(result: Result): unknown[] {
    if (result.type === "late") {
      const message = `Late by ${result.lateBy} ms.`;
      return [
        result.type,
        "",
        "",
        isoTime(result.time),
        isoTime(result.time),
        ...noOutputs,
        message,
        "",
        result.event,
      ];
    }
    if (result.type === "error") {
      return [result.type, result.rule, result.key, "", "", ...noOutputs, result.message, "", result.event];
    }
    const { type, rule, key, start, end, output = {}, id, events } = result;
    const selected = outputs.map((name) => (Object.hasOwn(output, name) ? output[name] : undefined));
    // A rule that was reloaded may select names for which the header has no column.
    const unplaced = Object.keys(output).some((name) => !outputs.includes(name)) ? output : "";
    return [type, rule, key, isoTime(start), isoTime(end), ...selected, unplaced, id, events];
  }

  // Without the byte order mark, Excel reads UTF-8 as the system's code page.
  return { header: (stream.isTTY ? "" : "\ufeff") + row(names), render: (result) => row(valuesOf(result)) };
}

export function isoTime(time: number | null): string {
  if (time === null) return "";
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? String(time) : date.toISOString();
}

function cell(value: unknown, onTerminal: boolean): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? "");
  const inert = FORMULA.test(text) || LOSSY_NUMBER.test(text) ? `'${text}` : text;
  const safe = onTerminal ? terminalSafe(inert) : inert.replace(/[^\t\n]+/g, terminalSafe);
  return /[",;\t\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
