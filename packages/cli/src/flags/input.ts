import type { ReadOptions } from "@weir/events";
import { type Command, InvalidArgumentError, Option } from "commander";
import { addLimitFlags, type LimitFlags } from "./limits.ts";
import { wholeNumber } from "./time.ts";

type FormFlags = Pick<
  ReadOptions,
  | "encoding"
  | "delimiter"
  | "columns"
  | "shortRows"
  | "skipLines"
  | "decimalSeparator"
  | "dateOrder"
  | "timeParts"
  | "eventsPath"
  | "linePattern"
>;

export interface InputFlags extends FormFlags, LimitFlags {
  events?: string[];
  sort?: boolean;
  inputFormat?: ReadOptions["format"];
}

// Named here, so that `--help` need not load the readers.
export const INPUT_FORMATS = "ndjson json csv tsv logfmt syslog access zeek w3c parquet".split(" ");

/** With `events: false` the command names its files otherwise, and passes them to `openEvents`. */
export function addInputFlags(command: Command, { events = true } = {}): Command {
  if (events) {
    const help = "event file, or - for standard input (the default); several are merged by time";
    command.option("-e, --events <file>", help, (file, earlier: string[] = []) => [...earlier, file]);
    command.hook("preAction", takeEventFilesFromRules);
  }
  const choice = (flag: string, help: string, choices: string[]) => new Option(flag, help).choices(choices);
  command
    .option("--sort", "order the events by time first, on disk if they are many")
    .addOption(choice("--input-format <format>", "overrule the format found", INPUT_FORMATS))
    .option("--encoding <name>", "overrule the encoding found, such as windows-1252 or gb18030", encoding)
    .option("--delimiter <text>", 'overrule the delimiter found, such as ";" or tab', delimiter)
    .option(
      "--columns <names>",
      "names of the columns of a file with no header, such as time,user,amount",
      columns,
    )
    .option("--events-path <path>", "the list in a JSON document that holds the events, such as data.items")
    .option("--line-pattern <regex>", "read each line of a text log by this expression's named groups")
    .option("--time-parts <fields>", "fields that together are the time, such as Month,Day,Time", columns)
    .option("--short-rows", "let rows leave out empty cells at their end")
    .option("--skip-lines <count>", "pass over this many lines at the start of each file", wholeNumber)
    .addOption(choice("--decimal-separator <mark>", "settles whether 1,234 is a thousand or one", [".", ","]))
    .addOption(
      choice("--date-order <order>", "settles whether 01/02/2024 is in January", ["dmy", "mdy", "ymd"]),
    );
  return addLimitFlags(command);
}

/** A shell turns `--events day-*.csv` into one value and further arguments, which are no rule files. */
function takeEventFilesFromRules(command: Command): void {
  const rules: string[] | undefined = command.processedArgs.find(Array.isArray);
  const isEventFile = (path: string) => /\.(csv|tsv|psv|ndjson|jsonl|log|gz|zst|parquet)$/i.test(path);
  if (!rules?.some(isEventFile) || rules.every(isEventFile)) return;
  command.setOptionValue("events", [
    ...(command.getOptionValue("events") ?? []),
    ...rules.filter(isEventFile),
  ]);
  rules.splice(0, rules.length, ...rules.filter((path) => !isEventFile(path)));
}

export function delimiter(text: string): string {
  if (text === "" || /["\r\n]/.test(text))
    throw new InvalidArgumentError('Give a character such as ";", or tab.');
  return text === "tab" || text === "\\t" ? "\t" : text;
}

/** Parted by commas, or as the file's own header would be. */
export function columns(text: string): string[] {
  return text.split(text.includes(",") ? "," : /[;|\t]/).map((name) => name.trim());
}

export function encoding(label: string): string {
  try {
    if (!/^utf-?32[lb]e$/i.test(label)) new TextDecoder(label);
    return label;
  } catch {
    throw new InvalidArgumentError(
      "Give an encoding such as utf-8, utf-16le, windows-1252, gb18030 or shift_jis.",
    );
  }
}
