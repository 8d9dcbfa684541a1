import { isStateless } from "@weir/engine";
import { type EventRecord, terminalSafe } from "@weir/events";
import { type FileOptions, readEventFiles } from "@weir/events/node";
import type { RuleDocument } from "@weir/rule-schema";
import { UsageError } from "../failure.ts";
import type { InputFlags } from "../flags/input.ts";
import { engineOptionsFrom, type TimeFlags } from "../flags/time.ts";

export interface OpenOptions extends FileOptions {
  /** In place of `--events`. */
  files?: readonly string[];
}

export function openInput(
  flags: InputFlags & TimeFlags,
  { files = flags.events ?? ["-"], ...options }: OpenOptions,
): AsyncGenerator<EventRecord[]> {
  if (files.filter((file) => file === "-").length > 1)
    throw new UsageError("Standard input can be read only once.");
  if (flags.sort && flags.processingTime) {
    throw new UsageError("--sort orders events by a time field, and --processing-time reads none.");
  }
  const { sort, encoding, columns, shortRows, skipLines, decimalSeparator, dateOrder } = flags;
  return readEventFiles(files, {
    ...engineOptionsFrom(flags),
    limits: flags.limit,
    requireTime: needsTime(options.rules),
    ...{ sort, encoding, columns, shortRows, skipLines, decimalSeparator, dateOrder },
    format: flags.inputFormat,
    delimiter: flags.delimiter,
    onWarning: (message) => process.stderr.write(`warning: ${terminalSafe(message)}\n`),
    ...options,
  });
}

function needsTime(rules: FileOptions["rules"]): boolean {
  if (rules === undefined) return false;
  const documents = (typeof rules === "function" ? rules() : rules) as readonly RuleDocument[];
  return documents.some((rule) => rule.enabled !== false && rule.from === undefined && !isStateless(rule));
}
