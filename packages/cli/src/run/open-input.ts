import { type EventRecord, rulesNeedTime, terminalSafe } from "@weir/events";
import { type FileOptions, readEventFiles } from "@weir/events/node";
import { UsageError } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import { engineOptionsFrom, type TimeFlags } from "../flags/time.ts";

export interface OpenOptions extends FileOptions {
  /** In place of `--events`. */
  files?: readonly string[];
}

/**
 * The events as batches of records, each an event with its time or an `error` result. Pass `rules`, so
 * that the file is fitted to them. Warnings go to standard error unless `onWarning` takes them.
 */
export function openEvents(
  flags: InputFlags & TimeFlags,
  { files = flags.events ?? ["-"], ...options }: OpenOptions = {},
): AsyncGenerator<EventRecord[]> {
  if (files.filter((file) => file === "-").length > 1)
    throw new UsageError("Standard input can be read only once.");
  if (flags.sort && flags.processingTime) {
    throw new UsageError("--sort orders events by a time field, and --processing-time reads none.");
  }
  if (flags.timeParts && (flags.timeField || flags.processingTime)) {
    throw new UsageError(
      `--time-parts and ${flags.timeField ? "--time-field" : "--processing-time"} both say where the time is. Give one of them.`,
    );
  }
  const { sort, encoding, columns, shortRows, skipLines, decimalSeparator, dateOrder } = flags;
  return readEventFiles(files, {
    ...engineOptionsFrom(flags),
    limits: flags.limit,
    requireTime: needsTime(options, flags.limit),
    ...{ sort, encoding, columns, shortRows, skipLines, decimalSeparator, dateOrder },
    timeParts: flags.timeParts,
    eventsPath: flags.eventsPath,
    linePattern: flags.linePattern,
    format: flags.inputFormat,
    delimiter: flags.delimiter,
    onWarning: (message) => process.stderr.write(`warning: ${terminalSafe(message)}\n`),
    ...options,
  });
}

function needsTime({ rules = [], functions }: FileOptions, limits: FileOptions["limits"]): boolean {
  return rulesNeedTime(typeof rules === "function" ? rules() : rules, { functions, limits });
}
