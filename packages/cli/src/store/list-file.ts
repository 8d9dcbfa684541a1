/** Items stay text. A condition takes "7" for 7, while 007 and a long card number would not survive as numbers. */
import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { decodeText, type ReadSettings, readEvents, terminalSafe } from "@weir/events";
import { didYouMean } from "@weir/rule-schema";
import { UsageError } from "../failure.ts";

export interface ListFileFlags
  extends Pick<ReadSettings, "encoding" | "delimiter" | "columns" | "shortRows" | "skipLines"> {
  list?: string;
  column?: string;
}

export interface ListFile {
  id: string;
  list: string[];
}

const TABLE = /^\.[ct]sv$/i;
const PLAIN = /^\.(txt|list)$/i;
/** A rule file that is named by its path may have any ending. */
const RULES = /^\s*(\/[/*]|\{\s*["/}]|\[\s*[{/\]])/;
const COMMENT = /^#(\s|#|$)/;
const MORE_THAN_AN_ITEM = /[\t;,]|\s#|^".*"$/;

/** Undefined if `path` names rules and no list. */
export async function readListFile(path: string, flags: ListFileFlags): Promise<ListFile | undefined> {
  const ending = extname(path);
  const isTable = TABLE.test(ending) || (flags.column ?? flags.columns ?? flags.delimiter) !== undefined;
  if (flags.list === undefined && !TABLE.test(ending) && !PLAIN.test(ending)) return undefined;

  const bytes = readBytes(path);
  if (flags.list === undefined && RULES.test(bytes.toString("utf8", 0, 4096))) return undefined;
  const list = [...new Set(isTable ? await cellsOf(bytes, path, flags) : linesOf(bytes, path, flags))];
  // More likely a download that failed than a wish to empty a blocklist.
  if (list.length === 0)
    throw new Error(`${path} holds no item. To empty a list, push a rule file with "list": [].`);
  return { id: flags.list ?? basename(path, ending), list };
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    throw new UsageError(`The list in ${path} cannot be read: ${(error as Error).message}`);
  }
}

function linesOf(bytes: Buffer, path: string, { encoding, skipLines = 0 }: ListFileFlags): string[] {
  let text: string;
  try {
    text = decodeText(bytes, encoding);
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}. Name its encoding with --encoding.`);
  }
  if (/[^\P{Cc}\s\u0085\cZ]/u.test(text))
    throw new Error(`${path} is not plain text. Unpack it, or save it as text or CSV.`);
  if (RULES.test(text))
    throw new Error(`${path} holds JSON. Push it as a rule file: { "id": …, "list": […] }.`);

  const lines = text
    .replace(/\cZ\s*$/, "")
    .split(/\r\n|[\r\n\u0085\u2028]/)
    .map((line, index) => (index < skipLines ? "" : line.trim()));
  const isItem = (line: string) => line !== "" && !COMMENT.test(line);
  const doubtful = lines.findIndex((line) => isItem(line) && MORE_THAN_AN_ITEM.test(line));
  if (doubtful >= 0) {
    const line = JSON.stringify(lines[doubtful]?.slice(0, 80));
    warn(`${path}:${doubtful + 1}: Took the whole line ${line} as one item. For a table, add --column NAME.`);
  }
  return lines.filter(isItem);
}

async function cellsOf(bytes: Buffer, file: string, flags: ListFileFlags): Promise<string[]> {
  const {
    encoding,
    delimiter,
    columns,
    shortRows,
    skipLines,
    column = columns?.length === 1 ? columns[0] : undefined,
  } = flags;
  // Nothing tells the header of a single column from its first item.
  if (column === undefined) {
    throw new UsageError(
      `Name the column of ${file} that holds the items with --column NAME. If it has no header, name its columns with --columns.`,
    );
  }
  // A column that a rule reads as text keeps its spelling, and is found in any letter case.
  const rules = [{ id: "list", typeField: column, pattern: [{ name: "row", subtype: "item" }] }];
  const options = {
    file,
    format: "csv",
    encoding,
    delimiter,
    columns,
    shortRows,
    skipLines,
    rules,
    processingTime: true,
    onWarning: warn,
  } as const;
  const items: string[] = [];
  const names = new Set<string>();
  for await (const records of readEvents(bytes, options)) {
    for (const record of records) {
      if (record.type === "error") throw new Error(`${record.message} Nothing was stored.`);
      if (Object.hasOwn(record.event, column)) items.push(String(record.event[column]));
      else if (items.length === 0) for (const name of Object.keys(record.event)) names.add(name);
    }
  }
  if (items.length > 0 || names.size === 0) return items;
  const advice = didYouMean(column, [...names]) ?? `Its columns are ${[...names].slice(0, 20).join(", ")}.`;
  throw new Error(`${file} has nothing in a column ${JSON.stringify(column)}. ${advice}`);
}

function warn(message: string): void {
  process.stderr.write(`warning: ${terminalSafe(message)}\n`);
}
