import { fieldReader, fieldsRead, parsePlainPath } from "@weir/conditions";
import type { KeyProgram } from "../program/program.ts";
import { setOwn } from "./events-by-step.ts";

/**
 * The event that a match becomes for the rules that read it: its key fields, laid out as they are in
 * `keyed` so that the same paths find them, and its `select` values. A computed key passes on the fields that it reads.
 */
export function deriveEvent(
  { parts }: KeyProgram,
  keyed: object,
  output: Record<string, unknown> | undefined,
): object {
  const event: Record<string, unknown> = {};
  const fields = parts.flatMap((part) =>
    typeof part === "string" ? { path: parsePlainPath(part), literalName: part } : fieldsRead(part),
  );
  for (const field of fields) {
    const { literalName } = field;
    const path = literalName !== undefined && Object.hasOwn(keyed, literalName) ? [literalName] : field.path;
    const read = fieldReader(field);
    if (read(keyed) === undefined) continue;
    // A field inside another key field is there already, in an object that is the user's.
    if (read(event) != null) continue;
    let holder = event;
    path.slice(0, -1).forEach((part, at) => {
      if (!Object.hasOwn(holder, part)) setOwn(holder, `${part}`, typeof path[at + 1] === "number" ? [] : {});
      holder = holder[part] as Record<string, unknown>;
    });
    setOwn(holder, `${path.at(-1)}`, read(keyed));
  }
  return { ...event, ...output };
}
