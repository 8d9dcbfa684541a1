import { terminalSafe } from "@weir/events";
import type { CountedError } from "../replaying.ts";
import { counted } from "./wording.ts";

export function errorLines(errors: readonly CountedError[]): string[] {
  return errors.map(({ code, count, message }) =>
    terminalSafe(`${counted(count, "error")} [${code}]${count > 1 ? ", the first" : ""}: ${message}`),
  );
}
