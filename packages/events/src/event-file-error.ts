/** A file that cannot be read on without guessing or without passing a limit. The message names the remedy. */
export class EventFileError extends Error {
  override readonly name = "EventFileError";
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
