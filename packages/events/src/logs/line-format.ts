import type { EventData } from "@weir/engine";
import type { Reading } from "../reading.ts";
import type { LogFields } from "./log-field.ts";

export interface LineReader {
  /** The line's event, or what is wrong with it, or undefined for a line that is not meant as an event. */
  read(text: string): EventData | string | undefined;
  /** The rules have changed, so fields that were kept must be asked for again. */
  refit?(): void;
}

export type LineFormat = (fields: LogFields, reading: Reading) => LineReader;

export function wrongWidth(values: number, fields: number): string {
  return `The line has ${values} ${values === 1 ? "value" : "values"} for the ${fields} fields that the log names.`;
}
