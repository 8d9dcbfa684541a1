import type { EventTimeOptions } from "@weir/engine";
import type { ReadLimits } from "./limits.ts";

export type InputFormat = "ndjson" | "json" | "csv";
export type DateOrder = "dmy" | "mdy" | "ymd";
export type DecimalSeparator = "." | ",";

export interface ReadOptions extends EventTimeOptions {
  /** What messages call the input. */
  file?: string;
  /** These are found from the content unless they are given. */
  format?: InputFormat;
  encoding?: string;
  delimiter?: string;
  decimalSeparator?: DecimalSeparator;
  dateOrder?: DateOrder;
  /** Names the columns of delimited text that has no header. */
  columns?: readonly string[];
  /** Lines to pass over at the start. */
  skipLines?: number;
  /** The year of the first time, where times have none, as in syslog. */
  year?: number;
  /** Leaves times unread, for an engine that stamps events itself. */
  processingTime?: boolean | (() => number);
  /** The engine's tie-breaker. A column is taken for a field that it names. */
  tieBreaker?: unknown;
  /**
   * The rule documents that will see the events, or a function that gives the current ones. Columns take
   * their spelling of a name, and a column that they read as text or as a key keeps its exact text.
   */
  rules?: readonly unknown[] | (() => readonly unknown[]);
  /** Says what is wrong with an event, which then becomes an error. */
  check?: (event: unknown) => string | undefined;
  /** The source may fall silent, as a pipe does, so no event waits long for what follows it. */
  live?: boolean;
  limits?: Partial<ReadLimits>;
  /** Told once of each guess that the user should know of. */
  onWarning?: (message: string) => void;
}
