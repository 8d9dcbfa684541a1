import * as z from "zod/mini";
import { defined, described, needsOneOf, optional, worded } from "./annotations.ts";
import { condition, expression } from "./condition.ts";
import { ruleKey } from "./key.ts";
import { type RuleTest, ruleTest } from "./rule-test.ts";
import { steps } from "./step.ts";
import { anyObject, anyText, duration, fieldPath, flag, oneOf, ruleId, stepName, text } from "./values.ts";
import { windows } from "./window.ts";

const skipToStep = worded(
  z.strictObject({
    strategy: described(
      "Drops what started before the first, or the last, event of `step`.",
      oneOf(["skipToFirst", "skipToLast"]),
    ),
    step: described("The name of the step to skip to.", stepName()),
    onMiss: optional(
      "If that step took no event, nothing is dropped. `error` also reports an error result; `ignore` is the default.",
      oneOf(["ignore", "error"]),
    ),
  }),
  {
    noun: '"afterMatch"',
    expected: "a strategy and a step",
    synonyms: { type: "strategy", patternname: "step" },
  },
);

const afterMatch = worded(z.union([oneOf(["noSkip", "skipToNext", "skipPastLastEvent"]), skipToStep]), {
  expected: '"noSkip", "skipToNext", "skipPastLastEvent", or an object with a "strategy" and a "step"',
  example: '"skipPastLastEvent"',
  fix: "afterMatch",
});

const recovery = defined(
  "Recovery",
  "A silence that ends when an event of the key meets `until`, or when the time is up.",
  worded(
    needsOneOf(
      ["until", "for"],
      z.strictObject({
        until: optional(
          "The condition that ends the silence. It reads the event and windows, and no step.",
          condition,
        ),
        for: optional("The longest that the silence lasts.", duration),
      }),
    ),
    {
      noun: '"suppress"',
      expected: "an object",
      example: '{ "until": "celsius < 80" }',
      synonyms: { within: "for", duration: "for", where: "until", reset: "until" },
    },
  ),
);

const suppress = worded(z.union([duration, recovery]), {
  code: "invalid-duration",
  fix: "duration",
  expected: 'a duration above zero, or an object with "until" or "for"',
});

const tests: z.ZodMiniType<RuleTest[]> = worded(z.array(ruleTest), { expected: "an array of tests" });

// biome-ignore format: a table
const synonyms = {
  name: "id", steps: "pattern", sequence: "pattern", window: "within", metadata: "meta", comment: "description",
  key: "keyBy", groupby: "keyBy", partitionby: "keyBy", skip: "afterMatch", aftermatchskipstrategy: "afterMatch",
  output: "select", measures: "select", throttle: "suppress", cooldown: "suppress",
};

export const rule = defined(
  "Rule",
  "A pattern of steps to find in a stream of events.",
  worded(
    z.strictObject({
      $schema: optional("Where editors find this JSON Schema.", anyText),
      id: described("The rule's unique name.", ruleId()),
      description: optional("What the rule detects, for people.", anyText),
      meta: optional("Any object. It is copied to each result.", anyObject),
      enabled: optional("`false` keeps the rule stored and idle.", flag),
      from: optional(
        "The id of another rule. This rule reads that rule's matches instead of the input.",
        ruleId("from"),
      ),
      keyBy: optional(
        'A field path, { "expression": … }, or an array of them. Each key is matched apart; keys compare by their text. An event without the key is skipped.',
        ruleKey,
      ),
      filter: optional(
        "The rule sees only events that meet this, which matters to `next` and `consecutive`.",
        condition,
      ),
      typeField: optional("The field that `subtype` reads; `type` by default.", fieldPath()),
      within: optional("The window from a match's first event, its end excluded.", duration),
      afterMatch: optional(
        "Which overlapping matches a reported one drops. `noSkip` (default): none. `skipToNext`: those with the same or an earlier start. `skipPastLastEvent`: those that started at or before its last event. An object skips to a step.",
        afterMatch,
      ),
      windows: optional("Names, each with a window over recent events that conditions can read.", windows),
      pattern: described("The steps, in order. One step alone is a stateless rule.", steps()),
      having: optional(
        "A condition on the finished match. One that fails is not reported and skips nothing.",
        condition,
      ),
      select: optional(
        "Output names, each with an expression over the match or timeout.",
        worded(z.record(z.string(), expression), {
          expected: "an object from output names to expressions",
          example: '{ "total": "sum($orders.amount)" }',
        }),
      ),
      timeouts: optional("`true` also reports partial matches that ran out of time.", flag),
      suppress: optional(
        "After a reported match, report no other of this rule and key for this long, or until an event meets a condition.",
        suppress,
      ),
      report: optional("`false` gives the rule's matches only to the rules that read `from` it.", flag),
      ignoreWarnings: optional(
        "The codes of warnings that this rule does not want.",
        worded(z.array(text("a warning's code", '"greedy-fixed-count"')), {
          expected: "an array of warning codes",
          example: '["greedy-fixed-count"]',
        }),
      ),
      tests: optional("Examples that `weir test` runs.", tests),
    }),
    {
      noun: "A rule",
      expected: "an object",
      example: '{ "id": "large", "pattern": [{ "name": "payment", "where": "amount > 100" }] }',
      fix: "rule",
      misplaced: "rule",
      synonyms,
    },
  ),
);

export interface Recovery extends z.infer<typeof recovery> {}
export type AfterMatch = z.infer<typeof afterMatch>;
/** A rule, as it is written in JSON. */
export interface RuleDocument extends z.infer<typeof rule> {}
