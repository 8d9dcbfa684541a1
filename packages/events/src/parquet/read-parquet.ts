import type { EventData } from "@weir/engine";
import {
  type ColumnMetaData,
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type RowGroup,
} from "hyparquet";
import type { Chunk } from "../chunks.ts";
import { type Column, fitColumns } from "../csv/columns.ts";
import { EventFileError } from "../event-file-error.ts";
import { setOwn, setPath } from "../fields/set-field.ts";
import { pastLimit } from "../limits.ts";
import { RATIO_APPLIES_FROM } from "../packed/unpack.ts";
import type { Reading } from "../reading.ts";
import { checkPages } from "./check-pages.ts";
import { loadCodecs } from "./codecs.ts";
import { type RandomAccess, randomAccess, type Shortcuts } from "./random-access.ts";
import { type Convert, converterOf, PARSERS } from "./values.ts";

const BATCH_ROWS = 1024;
/** A row group may have millions of rows, so it is decoded in parts of about this many values. */
const PART_VALUES = 2 ** 20;
const FEWEST_PART_ROWS = 2 ** 14;

/** Emits the rows as events, one row group in memory at a time, and yields after each batch of them. */
export async function* readParquet(
  reading: Reading,
  chunks: AsyncGenerator<Chunk>,
  shortcuts: Shortcuts,
): AsyncGenerator<void> {
  const file = await randomAccess(reading, chunks, shortcuts);
  try {
    const table = await orRefusal(reading, undefined, () => openTable(reading, file));
    let row = 1;
    for (const group of table.metadata.row_groups) {
      const rows = Number(group.num_rows);
      const read = await orRefusal(reading, row, () => openGroup(reading, file, table, group));
      const partRows = Math.max(FEWEST_PART_ROWS, Math.floor(PART_VALUES / group.columns.length));
      for (let from = 0; from < rows; from += partRows) {
        const count = Math.min(partRows, rows - from);
        const values = await orRefusal(reading, row, () => read(from, from + count));
        for (let at = 0; at < count; at += BATCH_ROWS) {
          const events = await orRefusal(reading, row, async () =>
            eventsOf(table, values, at, Math.min(at + BATCH_ROWS, count)),
          );
          for (const event of events)
            reading.emit({ type: "event", event, time: undefined, file: reading.file, line: row++ });
          yield;
        }
      }
    }
  } finally {
    await file.close?.();
  }
}

interface Table {
  metadata: FileMetaData;
  names: string[];
  columns: Column[];
  converters: Convert[];
}

/** Whatever the library throws on damaged bytes becomes a fault of the file. */
async function orRefusal<Value>(
  reading: Reading,
  row: number | undefined,
  work: () => Promise<Value>,
): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof EventFileError || (error as Error).name === "AbortError") throw error;
    const cause = String((error as Error).message)
      .replace(/^parquet /, "")
      .slice(0, 200);
    throw reading.refusal(
      `The Parquet data is damaged, cut short or of a kind that cannot be read (${cause}).`,
      row,
    );
  }
}

async function openTable(reading: Reading, file: RandomAccess): Promise<Table> {
  const metadata = await parquetMetadataAsync(file, { geoparquet: false });
  const { children } = parquetSchema(metadata);
  if (metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n) !== metadata.num_rows)
    throw new Error("its counts of rows differ");
  if (children.length > reading.limits.columns)
    throw reading.refusal(pastLimit(`The table has more than ${reading.limits.columns} columns.`, "columns"));
  const names = children.map(({ element }) => element.name);
  // The time may be a member of a nested column, which no list of columns shows.
  if (children.every((child) => child.children.length === 0)) reading.header = { names, line: 0 };
  return { metadata, names, columns: fitColumns(reading, names, 0), converters: children.map(converterOf) };
}

/** Reads a row group's bytes, and returns a function that decodes some of its rows, column by column. */
async function openGroup(reading: Reading, file: RandomAccess, { metadata, names }: Table, group: RowGroup) {
  const columns = group.columns.map((chunk) => chunk.meta_data as ColumnMetaData);
  const startOf = (column: ColumnMetaData) =>
    Number(column.dictionary_page_offset || column.data_page_offset);
  const endOf = (column: ColumnMetaData) => startOf(column) + Number(column.total_compressed_size);
  const filled = columns.filter((column) => column.num_values > 0n);
  const start = filled.reduce((least, column) => Math.min(least, startOf(column)), file.byteLength);
  const end = filled.reduce((most, column) => Math.max(most, endOf(column)), start);
  if (!(start >= 0 && end <= file.byteLength) || columns.some((column) => column.num_values < group.num_rows))
    throw new Error("a row group does not fit its index");
  const unpacked = columns.reduce((sum, column) => sum + Number(column.total_uncompressed_size), 0);
  const { gzipRatio } = reading.limits;
  if (unpacked > RATIO_APPLIES_FROM && unpacked > (end - start) * gzipRatio)
    throw reading.refusal(pastLimit(`A row group grows to over ${gzipRatio} times its size.`, "gzipRatio"));

  const bytes = await file.slice(start, end);
  const slice = (from: number, to = end) => bytes.slice(from - start, to - start);
  for (const column of filled) checkPages(slice(startOf(column), endOf(column)), column);
  const scan = await parquetScan({
    file: { byteLength: file.byteLength, slice },
    metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
    compressors: await loadCodecs(columns.map(({ codec }) => codec)),
    parsers: PARSERS,
    utf8: false,
    useOffsetIndex: false,
  });
  return async (rowStart: number, rowEnd: number) => {
    const values: ArrayLike<unknown>[] = [];
    for (const column of names) {
      const decoded = await scan.readColumn({ column, rowStart, rowEnd });
      if (decoded.length !== rowEnd - rowStart) throw new Error(`the column ${column} has too few rows`);
      values.push(decoded);
    }
    return values;
  };
}

/** As an empty cell does, a null leaves its field out. */
function eventsOf(
  { columns, converters }: Table,
  values: ArrayLike<unknown>[],
  from: number,
  to: number,
): EventData[] {
  const events: EventData[] = [];
  for (let row = from; row < to; row++) {
    const event: EventData = {};
    for (const { index, name, aliases } of columns) {
      const value = (converters[index] as Convert)((values[index] as ArrayLike<unknown>)[row]);
      if (value === null) continue;
      setOwn(event, name, value);
      for (const path of aliases) setPath(event, path, value);
    }
    events.push(event);
  }
  return events;
}
