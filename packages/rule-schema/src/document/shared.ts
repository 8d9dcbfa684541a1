/** The documents that rules share. They stand beside rules, and have ids of the same set. */
import * as z from "zod/mini";
import { defined, described, optional, worded } from "./annotations.ts";
import { condition, scalar } from "./condition.ts";
import type { RuleDocument } from "./rule.ts";
import { anyObject, anyText, ruleId } from "./values.ts";

const heading = () => ({
  $schema: optional("Where editors find this JSON Schema.", anyText),
  id: described("The name by which rules read it. No rule, list or condition has the same.", ruleId()),
  description: optional("What it is for, for people.", anyText),
  meta: optional("Any object.", anyObject),
});

const synonyms = { name: "id", metadata: "meta", comment: "description" };

const item = worded(scalar(), { expected: "text, a number, true or false", fix: "listItem" });

export const sharedList = defined(
  "SharedList",
  "Values that rules read as list('id'). A change restarts no rule.",
  worded(
    z.strictObject({
      ...heading(),
      list: described(
        "The items: texts, numbers and booleans.",
        worded(z.array(item), { expected: "an array of values", example: '["192.0.2.7"]' }),
      ),
    }),
    { noun: "A list", expected: "an object", synonyms },
  ),
);

export const sharedCondition = defined(
  "SharedCondition",
  "A condition that rules read as condition('id'). A change restarts no rule.",
  worded(
    z.strictObject({
      ...heading(),
      condition: described(
        "It reads the current event, lists and other conditions.",
        z.lazy(() => condition),
      ),
    }),
    { noun: "A shared condition", expected: "an object", synonyms },
  ),
);

export type ListItem = string | number | boolean;
export interface ListDocument extends z.infer<typeof sharedList> {}
export interface ConditionDocument extends z.infer<typeof sharedCondition> {}
export type SharedDocument = ListDocument | ConditionDocument;
/** Whatever can stand in a set of rules. */
export type AnyDocument = RuleDocument | SharedDocument;
