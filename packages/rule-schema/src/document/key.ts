import * as z from "zod/mini";
import { defined, described, worded } from "./annotations.ts";
import { fieldPath, text } from "./values.ts";

const computedKey = defined(
  "ComputedKey",
  "A key that is computed from the event.",
  worded(
    z.strictObject({
      expression: described(
        "An expression that reads the current event alone. Null means that the event has no key.",
        text("an expression in a string", '"lower(user)"'),
      ),
    }),
    { noun: "A computed key", expected: "a computed key", synonyms: { expr: "expression" } },
  ),
);

const keyPart = worded(z.union([fieldPath(), computedKey]), {
  expected: 'a field\'s name or path, or { "expression": … }',
  example: '"userId"',
});

export const ruleKey = worded(z.union([fieldPath(), computedKey, z.array(keyPart).check(z.minLength(1))]), {
  expected: 'a field\'s name or path, { "expression": … }, or an array of one or more',
  example: '"userId"',
});

export const windowKey = worded(z.union([fieldPath(), computedKey, z.array(keyPart)]), {
  expected: 'a field\'s name or path, { "expression": … }, or an array of them',
  example: '"ip"',
});

export interface ComputedKey extends z.infer<typeof computedKey> {}
export type KeyBy = string | ComputedKey | (string | ComputedKey)[];
