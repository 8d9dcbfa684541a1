import { FORMAT } from "./format/generated.ts";

/** The JSON Schema of a rule file: one document, or an array of them. Draft 7, which editors support best. */
export function ruleJsonSchema(): Record<string, unknown> {
  return JSON.parse(JSON.stringify(FORMAT, (key, value) => (key === "wording" ? undefined : value)));
}
