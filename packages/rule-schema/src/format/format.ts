/**
 * The format at run time. The zod schemas in `document/` are its source, and `generated.ts` is the JSON Schema that
 * they give. Reading that in their place keeps zod, a sixth of the main entry, out of every bundle.
 */
import { FORMAT } from "./generated.ts";
import type { Shape } from "./shape.ts";

export function definition(name: string): Shape {
  return FORMAT.definitions?.[name] as Shape;
}

/** The shape itself, where a reference stands for it. */
export function resolve(shape: Shape): Shape {
  const { $ref } = shape.allOf?.[0] ?? shape;
  return $ref === undefined ? shape : resolve(definition($ref.slice($ref.lastIndexOf("/") + 1)));
}

/** In the order of the format. */
export function propertiesOf(shape: Shape): string[] {
  return Object.keys(shape.properties ?? {});
}

/** The optional properties of which an object must have at least one, if there are such. */
export function neededOf(shape: Shape): string[] | undefined {
  return shape.if?.anyOf.flatMap(({ required = [] }) => required);
}
