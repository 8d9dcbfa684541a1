/** The items of a list, from pasted text or a file. They stay text, which rules compare with numbers too. */
import { EventFileError, type ReadOptions, readEvents } from "@weir/events";
import { valueText } from "../ui/wording.ts";

export const LAYOUTS = {
  lines: "One item on each line",
  commas: "Items between commas",
  table: "A table with a header, such as CSV",
};
export type Layout = keyof typeof LAYOUTS;

export interface ReadItems {
  /** Each once, without blank ones and without spaces around them. */
  items: string[];
  /** Of a table, and the one of them that was read. */
  columns: string[];
  column?: string;
}

const tidied = (items: string[]): string[] => [...new Set(items.map((item) => item.trim()).filter(Boolean))];

export function guessLayout(text: string, file = ""): Layout {
  const [first = "", second] = text
    .slice(0, 10_000)
    .trim()
    .split(/\r\n?|\n/);
  if (second === undefined) return first.includes(",") ? "commas" : "lines";
  return first.includes("\t") || (/\.[ct]sv$/i.test(file) && /[,;"]/.test(first)) ? "table" : "lines";
}

async function* rowsOf(text: string, options?: ReadOptions) {
  for await (const records of readEvents(new Blob([text]), {
    format: "csv",
    processingTime: true,
    ...options,
  })) {
    for (const record of records) {
      if (record.type !== "event") throw new Error(`Line ${record.line}: ${record.advice.message}`);
      yield record.event as Record<string, unknown>;
    }
  }
}

async function readColumn(text: string, wanted: string | undefined): Promise<ReadItems> {
  const names = new Set<string>();
  let seen = 0;
  for await (const row of rowsOf(text)) {
    for (const name of Object.keys(row)) names.add(name);
    if (++seen === 100) break;
  }
  const columns = [...names];
  const column = columns.find((name) => name === wanted) ?? columns[0];
  if (column === undefined) return { items: [], columns };
  // The reader keeps the exact text of a column that a rule is keyed by, so that 007 does not become 7.
  const rules = [{ id: "list", keyBy: column, pattern: [{ name: "row" }] }];
  const items: string[] = [];
  for await (const row of rowsOf(text, { rules })) items.push(valueText(row[column] ?? ""));
  return { items: tidied(items), columns, column };
}

export async function readItems(text: string, layout: Layout, column?: string): Promise<ReadItems> {
  if (layout !== "table")
    return { items: tidied(text.split(layout === "lines" ? /[\r\n]/ : /[,\r\n]/)), columns: [] };
  try {
    return await readColumn(text, column);
  } catch (error) {
    throw error instanceof EventFileError ? new Error(error.advice.message) : error;
  }
}
