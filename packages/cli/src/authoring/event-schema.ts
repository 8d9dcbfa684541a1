import { loadEventSchema } from "@weir/authoring/node";
import { createEventChecker, type EventChecker } from "@weir/events/node";

/** Compiles the schema too, so that `validate` refuses one that `run` would. */
export async function readEventSchema(path: string): Promise<{ schema: unknown; check: EventChecker }> {
  const schema = await loadEventSchema(path);
  try {
    return { schema, check: createEventChecker(schema) };
  } catch (cause) {
    throw new Error(`${path}: ${(cause as Error).message}`, { cause });
  }
}
