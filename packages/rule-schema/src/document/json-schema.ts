import * as z from "zod/mini";
import { documentation } from "./annotations.ts";
import { rule } from "./rule.ts";

/** The JSON Schema of a rule file: one rule, or an array of them. Draft 7, which editors support best. */
export function ruleJsonSchema(): Record<string, unknown> {
  const file = z.union([rule, z.array(rule)]);
  documentation.add(file, { title: "Weir rules", description: "One rule, or an array of rules." });
  return { ...z.toJSONSchema(file, { target: "draft-7", metadata: documentation }) };
}
