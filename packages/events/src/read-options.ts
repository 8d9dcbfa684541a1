import type { HostFunctions } from "@weir/conditions";
import type { EventTimeOptions } from "@weir/engine";
import type { RuleLimits } from "@weir/rule-schema";
import type { ReadLimits } from "./limits.ts";

export type InputFormat = "ndjson" | "json" | "csv";
export type DateOrder = "dmy" | "mdy" | "ymd";
export type DecimalSeparator = "." | ",";

export interface ReadOptions extends EventTimeOptions {
  /** What messages call the input. */
  file?: string;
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
  /** Refuses delimited text that has no column for the time. */
  requireTime?: boolean;
  /** Leaves times unread, for an engine that stamps events itself. */
  processingTime?: boolean | (() => number);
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
  limits?: Partial<ReadLimits & RuleLimits>;
  /** Told once of each guess that the user should know of. */
  onWarning?: (message: string) => void;
}
