import type { EventData } from "@weir/engine";
import { type Problem, remedy } from "../advice.ts";
import { quoted } from "../event-file-error.ts";
import type { FieldUse } from "../fields/field-uses.ts";
import { setOwn, setPath } from "../fields/set-field.ts";
import { type Doubt, Lookahead } from "../lookahead.ts";
import type { FormatParser, Reading } from "../reading.ts";
import { breakOf, MARKS } from "../text/line-breaks.ts";
import { isBlank, LineSplitter } from "../text/line-splitter.ts";
import { ownCopy } from "../text/own-copy.ts";
import { CellReader, IN_DOUBT } from "./cell-reader.ts";
import { type Column, fitColumns } from "./columns.ts";
import type { Layout } from "./layout.ts";
import { fitsUnder, isTotalRow } from "./odd-rows.ts";
import { type Row, RowSplitter } from "./row-splitter.ts";

/** Delimited text to records: lines, then rows of cells, then events. */
export class CsvParser implements FormatParser {
  readonly readsMarks = true;
  readonly #reading: Reading;
  readonly #layout: Layout;
  readonly #lines: LineSplitter;
  readonly #rows: RowSplitter;
  readonly #cells: CellReader;
  readonly #lookahead = new Lookahead<Row>((row) => this.#read(row));
  /** Cells that a row must have. A header may end in delimiters that its rows lack. */
  readonly #width: number;
  #columns: Column[] = [];
  /** The last row that gave an event. */
  #above: readonly string[] = [];
  #fields: readonly FieldUse[] | undefined;

  constructor(reading: Reading, layout: Layout, firstLine: number) {
    this.#reading = reading;
    this.#layout = layout;
    reading.untyped = true;
    reading.header = { names: layout.names, line: layout.headerLine };
    this.#width = layout.names.findLastIndex((name) => name !== "") + 1;
    this.#cells = new CellReader(reading, layout.delimiter);

    this.#rows = new RowSplitter(layout.delimiter, reading.limits, (row) => {
      if (row.line > layout.headerLine) this.#lookahead.take(row);
    });
    this.#rows.width = layout.names.length;
    this.#lines = new LineSplitter(reading, firstLine, {
      line: (text, line) => {
        if (line < layout.headerLine) return;
        const lineBreak = breakOf(text);
        this.#rows.line(lineBreak === "\n" ? text : text.slice(0, -MARKS[lineBreak]), line, lineBreak);
      },
      oversize: (line) => {
        this.#rows.end();
        this.#lookahead.take({ line, fault: reading.oversize("line") });
      },
    });
  }

  get holding(): boolean {
    return this.#lookahead.holding;
  }

  push(text: string): void {
    const fields = this.#reading.fields();
    if (fields !== this.#fields) {
      this.#fields = fields;
      this.#columns = fitColumns(this.#reading, this.#layout.names, this.#layout.headerLine);
    }
    this.#lines.push(text);
  }

  settle(): void {
    this.#lookahead.settle();
  }

  end(): void {
    this.#lines.end();
    this.#rows.end();
    this.settle();
  }

  #read(row: Row): Doubt<Row> | undefined {
    const reading = this.#reading;
    const { line } = row;
    if (row.fault !== undefined) return void reading.emit(reading.broken(line, row.fault));
    const { cells } = row;
    if (cells.every(isBlank) || this.#repeatsHeader(cells)) return undefined;
    if (line === this.#layout.unitsLine) {
      return void reading.warnOnce(
        "units",
        "Passed over this line, since it is a units row and no event.",
        line,
      );
    }
    if (isTotalRow(cells, this.#above)) {
      const message = `Passed over this line and any like it, since it is a total row (${quoted(cells.find(Boolean))}) and no event.`;
      return void reading.warnOnce("total", message, line);
    }
    const fault = this.#faultIn(cells);
    if (fault !== undefined) return void reading.emit(reading.broken(line, fault));

    const event: EventData = {};
    for (const column of this.#columns) {
      const text = cells[column.index];
      if (!text) continue;
      let value = this.#cells.read(text, column, line);
      if (value === IN_DOUBT) return this.#cells.doubt(this.#columns, column, cells, line);
      if (typeof value === "string") value = ownCopy(value);
      setOwn(event, column.name, value);
      for (const path of column.aliases) setPath(event, path, value);
    }
    this.#above = cells;
    return void reading.emit({ type: "event", event, time: undefined, file: reading.file, line });
  }

  /** As in files that were joined, and in a file whose header `--columns` repeats. */
  #repeatsHeader(cells: readonly string[]): boolean {
    const { names } = this.#layout;
    const same = (name = "", cell = "") =>
      name.length === cell.length && name.toLowerCase() === cell.toLowerCase();
    return same(names[0], cells[0]) && names.every((name, index) => same(name, cells[index]));
  }

  #faultIn(cells: readonly string[]): Problem | string | undefined {
    const { names, delimiter } = this.#layout;
    const tooMany = cells.length > names.length && cells.findLastIndex(Boolean) >= names.length;
    if (tooMany || (cells.length < this.#width && !this.#reading.options.shortRows)) {
      const message = `The row has ${cells.length} ${cells.length === 1 ? "cell" : "cells"} for ${this.#width} columns.`;
      if (tooMany) return `${message} A cell that holds ${JSON.stringify(delimiter)} needs quotes.`;
      if (!fitsUnder(cells, this.#above))
        return `${message} They do not fit the first columns, so one is missing there, or the line is no row.`;
      const flags = "If rows leave out empty cells at their end, add --short-rows.";
      return { message, flags, remedies: [remedy("Allow short rows", { shortRows: true })] };
    }
    return this.#reading.damagedEncoding === undefined ? undefined : this.#reading.damageIn(cells.join());
  }
}
