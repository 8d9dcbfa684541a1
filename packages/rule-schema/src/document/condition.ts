import * as z from "zod/mini";
import { FIELD_TYPES, GROUP_TYPES, OPERATIONS } from "../vocabulary.ts";
import { defined, described, optional, worded } from "./annotations.ts";
import { fieldPath, flag, oneOf, ruleId, text } from "./values.ts";

// biome-ignore format: a table
const OPERATION_SYNONYMS = {
  "=": "==", "===": "==", eq: "==", equal: "==", equals: "==",
  "<>": "!=", "!==": "!=", ne: "!=", notequal: "!=", nin: "not in",
  lt: "<", lessthan: "<", "=<": "<=", le: "<=", lte: "<=",
  gt: ">", greaterthan: ">", "=>": ">=", ge: ">=", gte: ">=",
  between: "range", includes: "contains", like: "matches", regex: "matches",
};

// biome-ignore format: a table
const FIELD_TYPE_SYNONYMS = {
  text: "string", int: "number", integer: "number", long: "number", float: "number", double: "number",
  bool: "boolean", time: "date", datetime: "date", timestamp: "date",
};

export const expression = described(
  "An expression, such as: action == transfer and amount >= 1000",
  text("an expression in a string", '"amount > 100"'),
);

// zod writes a union of bare types as a list of types, which ajv's strict mode refuses. A description prevents it.
const textValue = described("Text, or a date in ISO 8601.", z.string());

export const scalar = () => z.union([textValue, z.number(), z.boolean()]);

const value = worded(scalar(), {
  expected: "text, a number, true or false",
  fix: "treeValue",
});

const fieldTest = worded(
  z.strictObject({
    fieldName: described("The field to test: a name, or a path such as user.age.", fieldPath()),
    fieldType: described("The type of the field and of `values`.", oneOf(FIELD_TYPES, FIELD_TYPE_SYNONYMS)),
    operation: described(
      "How the field is compared. `range` includes both ends. With several values, `==` means `in` and `!=` means `not in`.",
      oneOf(OPERATIONS, OPERATION_SYNONYMS),
    ),
    values: optional(
      "What the field is compared with: two values for `range`, none for `exists`, and one for `<`, `<=`, `>` and `>=`. The others take one or more, and mean any of them.",
      worded(z.array(value), { expected: "an array of values", example: "[18, 60]" }),
    ),
    list: optional("The id of a shared list, in place of `values`.", ruleId()),
    ignoreCase: optional("`true` compares text without regard to capitals.", flag),
  }),
  {
    noun: "A field test",
    expected: "a field test",
    example: '{ "fieldName": "age", "fieldType": "number", "operation": ">=", "values": [18] }',
    synonyms: {
      field: "fieldName",
      name: "fieldName",
      type: "fieldType",
      op: "operation",
      operator: "operation",
      caseinsensitive: "ignoreCase",
    },
  },
);

const single = defined(
  "SingleCondition",
  "A test of one field.",
  worded(
    z.strictObject({
      type: described("`single` tests one field.", oneOf(["single"])),
      detail: described("The field, and what it is compared with.", fieldTest),
    }),
    { noun: 'A "single"', expected: "a field test" },
  ),
);

const member: z.ZodMiniType<ConditionMember> = z.lazy(() =>
  worded(z.union([expression, single, composite]), {
    expected: 'an expression string, a "single" or a "composite"',
    example: '"amount > 100"',
    choose: "member",
  }),
);

const group = defined(
  "ConditionGroup",
  "Conditions joined by `and` or `or`, or one negated by `not`.",
  worded(
    z.strictObject({
      type: described("How the members are joined. `not` has one member.", oneOf(GROUP_TYPES)),
      expressions: described(
        "The members: each a `single`, a `composite` or an expression string.",
        worded(z.array(member).check(z.minLength(1)), {
          expected: "an array of one or more conditions",
          example: '["amount > 100"]',
        }),
      ),
    }),
    {
      noun: "A group of conditions",
      expected: "a group of conditions",
      example: '{ "type": "or", "expressions": ["a > 1", "b > 1"] }',
      synonyms: { conditions: "expressions", children: "expressions", rules: "expressions" },
    },
  ),
);

const composite = defined(
  "CompositeCondition",
  "A group of conditions inside another.",
  worded(
    z.strictObject({
      type: described("`composite` holds a group of conditions.", oneOf(["composite"])),
      detail: described(
        "The `and`, `or` or `not` that it holds.",
        z.lazy((): z.ZodMiniType<ConditionGroup> => group),
      ),
    }),
    { noun: 'A "composite"', expected: "a group of conditions" },
  ),
);

export const condition: z.ZodMiniType<Condition> = defined(
  "Condition",
  "An expression string, or a tree of conditions.",
  worded(z.union([expression, group, single, composite]), {
    expected: 'an expression string, or a tree whose "type" is "and", "or", "not", "single" or "composite"',
    example: '"amount > 100"',
    choose: "condition",
  }),
);

// Interfaces, so that editors and compiler errors show these names and not what zod infers.
export interface FieldTest extends z.infer<typeof fieldTest> {}
export interface SingleCondition extends z.infer<typeof single> {}
export interface CompositeCondition extends z.infer<typeof composite> {}
export interface ConditionGroup extends z.infer<typeof group> {}

export type ConditionMember = string | SingleCondition | CompositeCondition;
export type ConditionTree = ConditionGroup | SingleCondition | CompositeCondition;
/** An expression string or a tree. */
export type Condition = string | ConditionTree;
