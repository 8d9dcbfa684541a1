import * as z from "zod/mini";
import { defined, described, optional, worded } from "./annotations.ts";
import { anyObject, durationOrZero, fieldPath, oneOf, text, wholeNumber } from "./values.ts";

const positions = worded(z.array(wholeNumber(0)), { expected: "an array of positions", example: "[0, 1]" });

const expectedMatch = defined(
  "ExpectedMatch",
  "Step names, each with the positions of its events in `events`, from 0.",
  worded(z.record(z.string(), positions), {
    expected: "an object from step names to positions",
    example: '{ "login": [0, 1] }',
  }),
);

const expectedMatches = () =>
  worded(z.array(expectedMatch), { expected: "an array of matches", example: "[]" });

const objects = () =>
  worded(z.array(anyObject), { expected: "an array of objects", example: '[{ "amount": 5 }]' });

export const fieldPaths = worded(z.union([fieldPath(), z.array(fieldPath()).check(z.minLength(1))]), {
  expected: "a field's name or path, or an array of one or more",
  example: '"userId"',
});

const options = worded(
  z.strictObject({
    timeField: optional(
      "The field that holds the time; `timestamp` by default. Of a list, the first with a value.",
      fieldPaths,
    ),
    timeUnit: optional(
      "The unit of a time that is a number; `ms` by default.",
      oneOf(["ms", "s", "us", "ns"]),
    ),
    timeFormat: optional(
      "The format of a time that is text.",
      text("a time format", '"yyyy-MM-dd HH:mm:ss"'),
    ),
    timeZone: optional(
      "The zone of a time that names none; UTC by default.",
      text("a time zone", '"Europe/Paris"'),
    ),
    timeYear: optional(
      "The year of times whose `timeFormat` has none.",
      worded(z.int().check(z.gte(1), z.lte(9999)), { expected: "a year from 1 to 9999", example: "2025" }),
    ),
    lateness: optional("How far out of order events may arrive; 0 by default.", durationOrZero),
    tieBreaker: optional("The field that orders events of equal time.", fieldPath()),
  }),
  { noun: '"options"', expected: "an object of engine options", example: '{ "lateness": "5s" }' },
);

export const ruleTest = defined(
  "RuleTest",
  "Events, and what the rule must report on them.",
  worded(
    z.strictObject({
      name: described("What the test shows.", text("text", '"three failures in a row"')),
      events: described(
        "The input, in order of arrival. For a rule with `from`, that rule's own input.",
        objects(),
      ),
      matches: described("Every match that is expected. `[]` expects none.", expectedMatches()),
      timeouts: optional("Every timeout that is expected.", expectedMatches()),
      outputs: optional("The `select` values of each expected match, in the order of `matches`.", objects()),
      late: optional("The positions of the events that are expected to be late.", positions),
      options: optional("The engine's options for this test.", options),
      advanceTo: optional(
        "Time goes on to this moment after the last event, in place of the end of input.",
        worded(z.union([z.number(), z.string().check(z.minLength(1))]), {
          expected: "a time",
          example: "60000",
        }),
      ),
    }),
    {
      noun: "A test",
      expected: "a test",
      example: '{ "name": "no events", "events": [], "matches": [] }',
      synonyms: {
        input: "events",
        expect: "matches",
        expected: "matches",
        description: "name",
        title: "name",
      },
    },
  ),
);

export type ExpectedMatch = z.infer<typeof expectedMatch>;
export interface RuleTestOptions extends z.infer<typeof options> {}
export interface RuleTest extends z.infer<typeof ruleTest> {}
