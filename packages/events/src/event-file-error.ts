import { type Advice, adviceOf, type Problem, withFlags } from "./advice.ts";

/** A file that cannot be read on without guessing or without passing a limit. The message names the remedy. */
export class EventFileError extends Error {
  override readonly name = "EventFileError";
  advice: Advice = adviceOf(this.message);
  line: number | undefined;
}

export function refusal(file: string, problem: Problem | string, line?: number): EventFileError {
  const error = new EventFileError(`${place(file, line)}: ${withFlags(problem)}`);
  return Object.assign(error, { advice: adviceOf(problem), line });
}

/** The start of a message about a place in a file. */
export function place(file: string, line?: number): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** A user's value as a message quotes it. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** A value as it can be pasted after a flag. */
export function shellWord(text: string): string {
  return /^[\p{L}\d_.,@:/-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
