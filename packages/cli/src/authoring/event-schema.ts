import { loadEventSchema } from "@weir/authoring/node";
import { createEventChecker } from "@weir/events/node";

/** Compiles the schema too, so that `validate` refuses one that `run` would. */
export async function readEventSchema(path: string): Promise<unknown> {
  const schema = await loadEventSchema(path);
  try {
    createEventChecker(schema);
  } catch (cause) {
    throw new Error(`${path}: ${(cause as Error).message}`, { cause });
  }
  return schema;
}
