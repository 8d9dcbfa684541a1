import type { ErrorResult, EventData } from "@weir/engine";
import { place } from "./event-file-error.ts";

export interface ReadEvent {
  type: "event";
  event: EventData;
  /** In milliseconds, for `engine.pushAt`. Undefined where the event has none: use `engine.push`. */
  time: number | undefined;
  file: string;
  /** Where the event starts, from 1. */
  line: number;
}

/** An `error` result for a line that gave no event. The message starts with the file and line. */
export interface ReadError extends ErrorResult {
  file: string;
  line: number;
}

export type EventRecord = ReadEvent | ReadError;

/** Records come in arrays, because one promise for each event would cost more than reading it. */
export type EventBatches = AsyncIterable<EventRecord[]>;

export function readError(
  at: { file: string; line: number },
  code: ErrorResult["code"],
  message: string,
  event?: unknown,
): ReadError {
  const { file, line } = at;
  const error: ReadError = { type: "error", code, message: `${place(file, line)}: ${message}`, file, line };
  if (event !== undefined) error.event = event;
  return error;
}
