import { parsePlainPath, plainPathReader } from "@weir/conditions";
import { setOwn } from "./events-by-step.ts";

/**
 * The event that a match becomes for the rules that read it: its key fields, laid out as they are in
 * `keyed` so that the same paths find them, and its `select` values.
 */
export function deriveEvent(
  keyBy: readonly string[],
  keyed: object,
  output: Record<string, unknown> | undefined,
): object {
  const event: Record<string, unknown> = {};
  for (const field of keyBy) {
    const path = Object.hasOwn(keyed, field) ? [field] : parsePlainPath(field);
    // A field inside another key field is there already, in an object that is the user's.
    if (plainPathReader(field)(event) != null) continue;
    let holder = event;
    path.slice(0, -1).forEach((part, at) => {
      if (!Object.hasOwn(holder, part)) setOwn(holder, `${part}`, typeof path[at + 1] === "number" ? [] : {});
      holder = holder[part] as Record<string, unknown>;
    });
    setOwn(holder, `${path.at(-1)}`, plainPathReader(field)(keyed));
  }
  return { ...event, ...output };
}
