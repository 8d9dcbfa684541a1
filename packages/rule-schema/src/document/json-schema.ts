import * as z from "zod/mini";
import { documentation } from "./annotations.ts";
import { rule } from "./rule.ts";
import { sharedCondition, sharedList } from "./shared.ts";

/** The JSON Schema of a rule file: one document, or an array of them. Draft 7, which editors support best. */
export function ruleJsonSchema(): Record<string, unknown> {
  const documents = [rule, sharedList, sharedCondition] as const;
  const file = z.union([...documents, z.array(z.union(documents))]);
  documentation.add(file, {
    title: "Weir rules",
    description: "One rule, shared list or shared condition, or an array of them.",
  });
  return { ...z.toJSONSchema(file, { target: "draft-7", metadata: documentation }) };
}
