import * as z from "zod/mini";
import { defined, described, optional, worded } from "./annotations.ts";
import { condition } from "./condition.ts";
import { duration, flag, oneOf, stepName, text, wholeNumber } from "./values.ts";

const contiguity = oneOf(["followedBy", "next", "followedByAny", "notNext", "notFollowedBy"], {
  strict: "next",
  relaxed: "followedBy",
  skiptillnext: "followedBy",
  skiptillany: "followedByAny",
  notfollow: "notFollowedBy",
});

const repeat = oneOf(["relaxed", "consecutive", "allowCombinations"], {
  followedby: "relaxed",
  next: "consecutive",
  strict: "consecutive",
  followedbyany: "allowCombinations",
  combinations: "allowCombinations",
});

const range = worded(
  z.strictObject({
    min: described("The fewest repeats. 0 means 1 with `optional`.", wholeNumber(0)),
    max: optional("The most repeats. Without it there is no bound.", wholeNumber(1)),
  }),
  {
    noun: '"times"',
    expected: "a range",
    synonyms: { from: "min", to: "max", minimum: "min", maximum: "max" },
  },
);

const times = defined(
  "Times",
  'A count such as 4, or a range such as { "min": 2, "max": 4 } or { "min": 1 }.',
  worded(z.union([wholeNumber(1), range]), {
    expected: 'a count of 1 or more, or a range such as { "min": 2, "max": 4 }',
    example: '{ "min": 1 }',
    fix: "times",
  }),
);

const eventTest = {
  name: described("Unique in the rule. A match lists the step's events under it. It has no `:`.", stepName()),
  where: optional("The condition that an event must meet. Without it, any event does.", condition),
  subtype: optional(
    "The event's type field equals this, or starts with it and a dot: `auth` takes `auth.login`.",
    text("the name of an event type", '"auth"'),
  ),
};

const join = {
  contiguity: optional(
    "How it joins the step before. `followedBy` (default): the first event that fits. `next`: the very next event. `followedByAny`: every later event that fits. `notNext`, `notFollowedBy`: no such event. The first step of a pattern or group has none.",
    contiguity,
  ),
};

const quantifier = {
  times: optional('How often it repeats: 4, { "min": 2, "max": 4 } or { "min": 1 }.', times),
  repeat: optional(
    "How repeats join. `relaxed` (default): other events may lie between. `consecutive`: none may. `allowCombinations`: events that fit may be passed over too.",
    repeat,
  ),
  optional: optional("`true` lets a match skip it.", flag),
  until: optional("A condition that ends the loop. The loop never takes an event that meets it.", condition),
  within: optional(
    "Time from the event taken before to this step's first event. On a final `notFollowedBy`, how long the event must stay away.",
    duration,
  ),
  gap: optional("Time between two repeats.", duration),
};

const synonyms = {
  condition: "where",
  when: "where",
  if: "where",
  count: "times",
  window: "within",
  id: "name",
};

const singleStep = defined(
  "SingleStep",
  "A step that takes events, or forbids them.",
  worded(
    z.strictObject({
      ...eventTest,
      ...join,
      ...quantifier,
      greedy: optional("`true` makes the loop take all that it can, and gives no shorter match.", flag),
    }),
    { noun: "A step", expected: "a step", misplaced: "step", synonyms },
  ),
);

const STEP_EXAMPLE = '{ "name": "login", "where": "action == login" }';

export const steps = (): z.ZodMiniType<Step[]> =>
  worded(z.array(z.lazy(() => step)).check(z.minLength(1)), {
    expected: "an array of one or more steps",
    example: `[${STEP_EXAMPLE}]`,
  });

const groupStep = defined(
  "GroupStep",
  "Steps that are joined, repeated or skipped as one.",
  worded(
    z.strictObject({ group: described("The group's steps, in order.", steps()), ...join, ...quantifier }),
    {
      noun: "A group",
      expected: "a group",
      misplaced: "group",
      synonyms,
    },
  ),
);

const anyOrderMember = worded(z.strictObject(eventTest), {
  noun: "A step of an anyOrder",
  expected: "a step",
  example: STEP_EXAMPLE,
  misplaced: "anyOrderMember",
  synonyms,
});

const anyOrderStep = defined(
  "AnyOrderStep",
  "Steps that must all occur, in any order.",
  worded(
    z.strictObject({
      anyOrder: described(
        "Single steps that must all occur, each on an event of its own. An event fills the first listed free step that accepts it.",
        worded(z.array(anyOrderMember).check(z.minLength(1)), { expected: "an array of one or more steps" }),
      ),
      ...join,
    }),
    {
      noun: "An anyOrder",
      expected: "an anyOrder",
      misplaced: "anyOrder",
    },
  ),
);

const alternatives = described(
  "Two or more steps, groups or anyOrders. None is optional, and none has a `contiguity`.",
  worded(z.array(z.lazy((): z.ZodMiniType<Step> => step)).check(z.minLength(2)), {
    expected: "an array of two or more steps",
    code: "invalid-alternative",
  }),
);

const anyOfStep = defined(
  "AnyOfStep",
  "Alternatives, of which one must occur.",
  worded(z.strictObject({ anyOf: alternatives, ...join }), {
    noun: "An anyOf",
    expected: "an anyOf",
    misplaced: "anyOf",
  }),
);

const step: z.ZodMiniType<Step> = defined(
  "Step",
  "A single step, a group, an anyOrder or an anyOf.",
  worded(z.union([singleStep, groupStep, anyOrderStep, anyOfStep]), {
    expected: "a step",
    example: STEP_EXAMPLE,
    choose: "step",
  }),
);

export type Contiguity = z.infer<typeof contiguity>;
export type Repeat = z.infer<typeof repeat>;
export type Times = z.infer<typeof times>;

export interface SingleStep extends z.infer<typeof singleStep> {}
export interface GroupStep extends z.infer<typeof groupStep> {}
export interface AnyOrderMember extends z.infer<typeof anyOrderMember> {}
export interface AnyOrderStep extends z.infer<typeof anyOrderStep> {}
export interface AnyOfStep extends z.infer<typeof anyOfStep> {}
export type Step = SingleStep | GroupStep | AnyOrderStep | AnyOfStep;
