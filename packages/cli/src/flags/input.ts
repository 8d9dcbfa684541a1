import type { EventRecord, ReadOptions } from "@weir/events";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { OpenOptions } from "../run/open-input.ts";
import { addLimitFlags, type LimitFlags } from "./limits.ts";
import { type TimeFlags, wholeNumber } from "./time.ts";

type FormFlags = Pick<
  ReadOptions,
  "encoding" | "delimiter" | "columns" | "shortRows" | "skipLines" | "decimalSeparator" | "dateOrder"
>;

export interface InputFlags extends FormFlags, LimitFlags {
  events?: string[];
  sort?: boolean;
  inputFormat?: ReadOptions["format"];
}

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
    .addOption(
      choice("--input-format <format>", "overrule the format found", ["ndjson", "json", "csv", "tsv"]),
    )
    .option("--encoding <name>", "overrule the encoding found, such as windows-1252 or gb18030", encoding)
    .option("--delimiter <text>", 'overrule the delimiter found, such as ";" or tab', delimiter)
    .option(
      "--columns <names>",
      "names of the columns of a file with no header, such as time,user,amount",
      columns,
    )
    .option("--short-rows", "let rows leave out empty cells at their end")
    .option("--skip-lines <count>", "pass over this many lines at the start of each file", wholeNumber)
    .addOption(choice("--decimal-separator <mark>", "settles whether 1,234 is a thousand or one", [".", ","]))
    .addOption(
      choice("--date-order <order>", "settles whether 01/02/2024 is in January", ["dmy", "mdy", "ymd"]),
    );
  return addLimitFlags(command);
}

/**
 * The events as batches of records, each an event with its time or an `error` result. Pass `rules`, so
 * that columns are fitted to them. Warnings go to standard error unless `onWarning` takes them.
 */
export async function openEvents(
  flags: InputFlags & TimeFlags,
  options: OpenOptions = {},
): Promise<AsyncGenerator<EventRecord[]>> {
  return (await import("../run/open-input.ts")).openInput(flags, options);
}

/** A shell turns `--events day-*.csv` into one value and further arguments, which are no rule files. */
function takeEventFilesFromRules(command: Command): void {
  const rules: string[] | undefined = command.processedArgs.find(Array.isArray);
  const isEventFile = (path: string) => /\.(csv|tsv|psv|ndjson|jsonl|log|gz)$/i.test(path);
  if (!rules?.some(isEventFile) || rules.every(isEventFile)) return;
  command.setOptionValue("events", [
    ...(command.getOptionValue("events") ?? []),
    ...rules.filter(isEventFile),
  ]);
  rules.splice(0, rules.length, ...rules.filter((path) => !isEventFile(path)));
}

function delimiter(text: string): string {
  if (text === "" || /["\r\n]/.test(text))
    throw new InvalidArgumentError('Give a character such as ";", or tab.');
  return text === "tab" || text === "\\t" ? "\t" : text;
}

/** Parted by commas, or as the file's own header would be. */
function columns(text: string): string[] {
  return text.split(text.includes(",") ? "," : /[;|\t]/).map((name) => name.trim());
}

function encoding(label: string): string {
  try {
    if (!/^utf-?32[lb]e$/i.test(label)) new TextDecoder(label);
    return label;
  } catch {
    throw new InvalidArgumentError(
      "Give an encoding such as utf-8, utf-16le, windows-1252, gb18030 or shift_jis.",
    );
  }
}
