import type { ErrorResult, EventData } from "@weir/engine";
import { type Advice, adviceOf, type Problem, withFlags } from "./advice.ts";
import { place } from "./event-file-error.ts";

export interface ReadEvent {
  type: "event";
  event: EventData;
  /** In milliseconds, for `engine.pushAt`. Undefined where the event has none: use `engine.push`. */
  time: number | undefined;
  /** What the time holds below the millisecond, in (0, 1), for `engine.pushAt`. Absent for whole milliseconds. */
  fraction?: number;
  file: string;
  /** Where the event starts, from 1. In Parquet, its row. */
  line: number;
}

/** An `error` result for a line that gave no event. The message starts with the file and line. */
export interface ReadError extends ErrorResult {
  file: string;
  line: number;
  /** Not enumerable, so that the record prints as a plain result. */
  readonly advice: Advice;
}

export type EventRecord = ReadEvent | ReadError;

/** Records come in arrays, because one promise for each event would cost more than reading it. */
export type EventBatches = AsyncIterable<EventRecord[]>;

export function readError(
  at: { file: string; line: number },
  code: ErrorResult["code"],
  problem: Problem | string,
  event?: unknown,
): ReadError {
  const { file, line } = at;
  const message = `${place(file, line)}: ${withFlags(problem)}`;
  const error = { type: "error", code, message, file, line } as ReadError;
  if (event !== undefined) error.event = event;
  return Object.defineProperty(error, "advice", { value: adviceOf(problem) });
}
