/** Stored results as rows and columns, for the page and for CSV. */
import type { Result } from "@weir/engine";
import { keyLabel, valueText } from "../ui/wording.ts";

export interface StoredResult {
  cursor: string;
  /** The time by which it is searched, in milliseconds. */
  time: number | null;
  result: Result;
}

export const outputOf = (result: Result): Record<string, unknown> =>
  ("output" in result && result.output) || {};

/** The names of the reported values, in order of first appearance. */
export const outputNames = (rows: readonly StoredResult[]): string[] => [
  ...new Set(rows.flatMap(({ result }) => Object.keys(outputOf(result)))),
];

export const outputValue = (result: Result, name: string): unknown =>
  Object.hasOwn(outputOf(result), name) ? outputOf(result)[name] : undefined;

/** A spreadsheet runs these as formulas. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
/** A spreadsheet reads these as numbers, and loses their leading zeros, their last digits or their spelling. */
const LOSES_DIGITS = /^(?:0\d+|\d{12,}|\d+(?:\.\d+)?e[+-]?\d+)$/i;

/** Numbers stand bare. Text is quoted, and gets the apostrophe by which spreadsheets mark text where it needs one. */
export function csvCell(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const text = valueText(value);
  return `"${FORMULA.test(text) || LOSES_DIGITS.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

const OWN_COLUMNS = ["time", "type", "rule", "key", "id", "message"];

function isoTime(time: number | null): string | undefined {
  const date = new Date(time ?? Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** Gathers rows page by page, and keeps only their cells, since a result's events may be large. */
export class ResultCsv {
  readonly #names = new Set<string>();
  readonly #rows: { line: string; columns: number }[] = [];

  get size(): number {
    return this.#rows.length;
  }

  add(rows: readonly StoredResult[]): void {
    for (const name of outputNames(rows)) this.#names.add(name);
    const names = [...this.#names];
    for (const { time, result } of rows) {
      const { rule, key, id, message } = result as Partial<
        Record<"rule" | "key" | "id" | "message", unknown>
      >;
      const own = [isoTime(time), result.type, rule, Array.isArray(key) ? keyLabel(key) : key, id, message];
      const line = [...own, ...names.map((name) => outputValue(result, name))].map(csvCell).join(",");
      this.#rows.push({ line, columns: names.length });
    }
  }

  /** The file, with the byte-order mark by which Excel knows UTF-8. */
  lines(): string[] {
    const names = [...this.#names].map((name) => (OWN_COLUMNS.includes(name) ? `output.${name}` : name));
    return [
      `\uFEFF${[...OWN_COLUMNS, ...names].map(csvCell).join(",")}\r\n`,
      ...this.#rows.map(({ line, columns }) => `${line}${",".repeat(names.length - columns)}\r\n`),
    ];
  }
}
