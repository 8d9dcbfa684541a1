import type { HostFunctions } from "@weir/conditions";
import type { EventTimeOptions } from "@weir/engine";
import type { RuleLimits } from "@weir/rule-schema";
import type { Advice } from "./advice.ts";
import type { ReadLimits } from "./limits.ts";

export const LOG_FORMATS = ["logfmt", "syslog", "access", "zeek", "w3c"] as const;
export const INPUT_FORMATS = ["ndjson", "json", "csv", "tsv", ...LOG_FORMATS, "parquet"] as const;

export type LogFormat = (typeof LOG_FORMATS)[number];
export type InputFormat = Exclude<(typeof INPUT_FORMATS)[number], "tsv">;
export type DateOrder = "dmy" | "mdy" | "ymd";
export type DecimalSeparator = "." | ",";

/** How a file is read, as plain data. */
export interface ReadSettings extends EventTimeOptions {
  /** These are found from the content unless they are given. */
  format?: InputFormat | "tsv";
  encoding?: string;
  delimiter?: string;
  decimalSeparator?: DecimalSeparator;
  dateOrder?: DateOrder;
  /** Names the columns of delimited text that has no header. */
  columns?: readonly string[];
  /** Rows may leave out empty cells at their end. Otherwise such a row counts as broken. */
  shortRows?: boolean;
  /** Lines to pass over at the start. */
  skipLines?: number;
  /** Fields whose values, joined by spaces, are the time. */
  timeParts?: readonly string[];
  /** The list in each JSON value whose items are the events, such as `hits.hits[]._source`. `$` is the value itself. */
  eventsPath?: string;
  /** A regular expression whose named groups are the fields of each line. */
  linePattern?: string;
  /** Leaves times unread, for an engine that stamps events itself. */
  processingTime?: boolean | (() => number);
  limits?: Partial<ReadLimits & RuleLimits>;
}

export interface ReadOptions extends ReadSettings {
  /** What messages call the input. */
  file?: string;
  /** Looks for the time under other names than `timestamp`, even if no rule needs one. */
  findTime?: boolean;
  /** Looks for it too, and refuses a table that has none, and a file in which several fields could be it. */
  requireTime?: boolean;
  /** An event dated over a day past this clock, while its neighbour is not, is an error. Default `Date.now`. */
  guardFuture?: boolean | (() => number);
  /** The time of the event before the first, for `guardFuture`, where the input continues an earlier one. */
  timeBefore?: number;
  /** The engine's tie-breaker. A column is taken for a field that it names. */
  tieBreaker?: unknown;
  /**
   * The rule documents that will see the events, or a function that gives the current ones. Columns take
   * their spelling of a name, and a column that they read as text or as a key keeps its exact text.
   */
  rules?: readonly unknown[] | (() => readonly unknown[]);
  /** The host's functions that those rules call. */
  functions?: HostFunctions;
  /** Says what is wrong with an event, which then becomes an error. `isRow`: it came from delimited text. */
  check?: (event: unknown, isRow: boolean) => string | undefined;
  /** The source may fall silent, as a pipe does, so no event waits long for what follows it. */
  live?: boolean;
  /** Told once of each guess that the user should know of. */
  onWarning?: (message: string, advice: Advice) => void;
}
