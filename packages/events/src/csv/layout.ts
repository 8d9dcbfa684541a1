import { quoted } from "../event-file-error.ts";
import type { Reading } from "../reading.ts";
import { kindOfText } from "../time/time-kinds.ts";
import { unknownText } from "../unknown-text.ts";
import { isUnitsRow } from "./odd-rows.ts";
import { RowSplitter, tooWide } from "./row-splitter.ts";

export interface Layout {
  delimiter: string;
  names: readonly string[];
  /** The header's line, or the line before the first where there is none. Rows start after it. */
  headerLine: number;
  /** A row under the header that gives the columns' units. */
  unitsLine?: number;
}

interface SampleRow {
  line: number;
  cells: string[];
  filled: number;
}

interface Table {
  delimiter: string;
  rows: SampleRow[];
  /** The commonest width above 1, and how many rows have it. */
  width: number;
  agreeing: number;
}

/** On a tie the earlier wins, since a comma is the likeliest to stand inside a cell. */
const DELIMITERS = ["\t", "|", ";", ","];

const LOG_LIKE = /\d:\d\d:\d\d|\w=[^\s=]/;

/** Finds the delimiter and the header from a file's first lines. */
export function findLayout(reading: Reading, sample: readonly string[], firstLine: number): Layout {
  const { columns } = reading.options;
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(sample[0] ?? "")?.[1];
  const start = declared === undefined ? firstLine : firstLine + 1;
  const lines = sample.slice(start - firstLine);
  const known = new Set(reading.fields().map(({ name }) => name.toLowerCase()));
  const given = reading.options.delimiter ?? declared;
  const tables = (given === undefined ? DELIMITERS : [given]).map((each) => cut(reading, lines, start, each));
  const table = likeliest(tables, known);
  const { delimiter, rows, width } = table;
  if (columns !== undefined) return { delimiter, names: columns, headerLine: start - 1 };

  const header = rowNamingMost(rows, known, width) ?? firstFullRow(rows, width);
  if (header === undefined) return { delimiter, names: [], headerLine: start - 1 };
  const isNamed = countKnown(header, known) > 0;
  if (
    !isNamed &&
    given === undefined &&
    reading.options.format === undefined &&
    isProse(
      table,
      header,
      reading.fields().some(({ rule }) => rule !== undefined),
    )
  )
    throw reading.refusal(unknownText(lines, known), rows[0]?.line);
  const value = isNamed ? undefined : header.cells.find(looksLikeValue);
  if (value !== undefined) {
    const message = `This line holds ${quoted(value)}, so it seems not to be a header.`;
    const flags =
      "Name the columns with --columns, or pass over what stands above the header with --skip-lines. For a log, give --line-pattern.";
    throw reading.refusal({ message, flags, asks: "columns" }, header.line);
  }
  if (header !== rows[0]) {
    reading.warnOnce(
      "title",
      "Took this line as the header, and passed over the text above it.",
      header.line,
    );
  }
  const [under, ...body] = rows.filter((row) => row.line > header.line);
  const hasUnits =
    under !== undefined &&
    isUnitsRow(
      under.cells,
      body.map((row) => row.cells),
    );
  const names = header.cells.map((cell) => cell.trim());
  return { delimiter, names, headerLine: header.line, unitsLine: hasUnits ? under.line : undefined };
}

/**
 * Sentences and log lines hold delimiters here and there, and would make a table of nonsense. `strict`: the
 * rules read fields and the header names none of them, so that less evidence will do.
 */
function isProse({ rows, width, agreeing }: Table, header: SampleRow, strict: boolean): boolean {
  const next = rows.find((row) => row.line > header.line);
  const wordsIn = (cell: string) => cell.split(/\s+/, 10).length;
  const isWordy = (cell: string) => wordsIn(cell) > 3;
  if (width === 1) {
    const [name = ""] = header.cells;
    const hasSigns = /[:=[<]/.test(name);
    const isOdd = strict ? wordsIn(name) > 1 || hasSigns : wordsIn(name) > 1 && hasSigns;
    return next !== undefined && (isOdd || isWordy(name) || LOG_LIKE.test(name));
  }
  const inBothRows = (test: (cell: string) => boolean) =>
    header.cells.some((cell, at) => test(cell) && (next === undefined || test(next.cells[at] ?? "")));
  if (inBothRows(isLogText) || (strict && next !== undefined && inBothRows(isWordy))) return true;
  // log4j's 10:00:01,123 has a comma in every line.
  if (/\d:\d\d:\d\d$/.test(header.cells[0] ?? "") && /^\d{3}\]?\s/.test(header.cells[1] ?? "")) return true;
  const isRagged = agreeing < 0.6 * rows.length;
  return isRagged && header.cells.some((cell) => wordsIn(cell) > (strict ? 2 : 3));
}

/** A time of day or a key=value pair, among words that are no part of a date. */
function isLogText(cell: string): boolean {
  return LOG_LIKE.test(cell) && /\s/.test(cell) && kindOfText(cell) === undefined;
}

function cut(reading: Reading, lines: readonly string[], firstLine: number, delimiter: string): Table {
  const wanted = reading.options.columns?.length;
  const rows: SampleRow[] = [];
  const splitter = new RowSplitter(delimiter, reading.limits, (row) => {
    if (row.line === firstLine && row.fault?.message === tooWide(reading.limits).message)
      throw reading.refusal(row.fault, row.line);
    if (row.fault !== undefined) return;
    const filled = row.cells.reduce((sum, cell) => sum + (cell === "" ? 0 : 1), 0);
    if (filled > 0) rows.push({ ...row, filled });
  });
  for (const [index, text] of lines.entries()) splitter.line(text, firstLine + index);
  splitter.end();

  const table = { delimiter, rows, width: 1, agreeing: 0 };
  const counts = new Map<number, number>();
  for (const { cells } of rows) {
    const agreeing = (counts.get(cells.length) ?? 0) + 1;
    counts.set(cells.length, agreeing);
    const eligible = cells.length > 1 && cells.length === (wanted ?? cells.length);
    if (eligible && agreeing >= table.agreeing) Object.assign(table, { width: cells.length, agreeing });
  }
  return table;
}

function likeliest(tables: Table[], known: ReadonlySet<string>): Table {
  // The share of rows, not their number: the right delimiter joins the lines of a quoted cell into one row.
  const score = ({ rows, width, agreeing }: Table) => {
    const header = rowNamingMost(rows, known, width);
    const fits = header !== undefined && header.cells.length > 1;
    return (fits ? countKnown(header, known) : 0) + agreeing / Math.max(rows.length, 1);
  };
  const best = tables.reduce((leader, table) => (score(table) > score(leader) ? table : leader));
  if (score(best) >= 0.25 || tables.length === 1) return best;
  return { ...(tables.at(-1) as Table), width: 1 };
}

function countKnown(row: SampleRow, known: ReadonlySet<string>): number {
  return new Set(row.cells.map((cell) => cell.trim().toLowerCase()).filter((name) => known.has(name))).size;
}

function rowNamingMost(rows: SampleRow[], known: ReadonlySet<string>, width: number): SampleRow | undefined {
  let best: SampleRow | undefined;
  let most = 0;
  for (const row of rows) {
    const named = row.filled >= Math.min(width, 2) ? countKnown(row, known) : 0;
    if (named > most) [best, most] = [row, named];
    if (best !== undefined && row.cells.length === width && row.cells.some(looksLikeValue)) break;
  }
  return best;
}

/** A title fills fewer cells than the header, even where a spreadsheet has padded it to the same width. */
function firstFullRow(rows: SampleRow[], width: number): SampleRow | undefined {
  const wide = rows.filter((row) => row.cells.length >= width && row.filled >= Math.min(width, 2));
  const fullest = Math.max(...wide.map((row) => (row.cells.length === width ? row.filled : 0)));
  const isNames = (row: SampleRow) => !row.cells.some(looksLikeValue);
  // A data frame's index column has no name.
  const full = wide.find((row) => row.filled + (row.cells[0] === "" ? 1 : 0) >= fullest);
  if (full !== undefined && isNames(full)) return full;
  return wide.findLast((row) => isNames(row) && row.line < (full?.line ?? 0)) ?? wide[0] ?? rows[0];
}

/** A number or a date. A year may well head a column. */
function looksLikeValue(cell: string): boolean {
  return /^[-+]?\d[\d.,:/ TZ+-]*$/.test(cell) && !/^(19|20)\d\d$/.test(cell);
}
