import * as z from "zod/mini";
import type { Shape } from "../format/shape.ts";
import { documentation } from "./annotations.ts";
import { rule } from "./rule.ts";
import { sharedCondition, sharedList } from "./shared.ts";

/** The JSON Schema of a rule file, with its wording. A test keeps `format/generated.ts` equal to it. */
export function deriveFormat(): Shape {
  const documents = [rule, sharedList, sharedCondition] as const;
  const file = z.union([...documents, z.array(z.union(documents))]);
  const description = "One rule, shared list or shared condition, or an array of them.";
  documentation.add(file, { title: "Weir rules", description });
  return { ...z.toJSONSchema(file, { target: "draft-7", metadata: documentation }) } as Shape;
}
