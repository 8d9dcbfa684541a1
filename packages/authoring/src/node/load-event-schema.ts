import { isObject } from "@weir/rule-schema";
import { renderDiagnostics } from "../report/text.ts";
import { readJsonc } from "../source/rule-text.ts";
import { causeOf, readText } from "./read-text.ts";

const DESCRIBING = [
  "properties",
  "patternProperties",
  "additionalProperties",
  "required",
  "$ref",
  "allOf",
  "anyOf",
  "oneOf",
  "if",
];

/** Reads a JSON Schema file, saved in any of the ways that a rule file may be. Throws an error that names the place. */
export async function loadEventSchema(path: string): Promise<Record<string, unknown>> {
  let text: string;
  try {
    text = await readText(path);
  } catch (cause) {
    throw new Error(`The event schema ${path} cannot be read: ${causeOf(cause)}.`, { cause });
  }
  const { value, diagnostics } = readJsonc(text, path);
  if (diagnostics.length > 0) {
    throw new Error(`The event schema is not valid JSON.\n${renderDiagnostics(diagnostics).trimEnd()}`);
  }
  // Any object is a schema that allows everything, so a sample event given by mistake would check nothing.
  if (isObject(value) && (value.type === "object" || DESCRIBING.some((keyword) => keyword in value)))
    return value;
  throw new Error(
    `${path} is not the JSON Schema of an event: it needs "type": "object" or "properties". "weir schema --infer EVENTS" writes one.`,
  );
}
