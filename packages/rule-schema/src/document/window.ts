import * as z from "zod/mini";
import { defined, needsOneOf, optional, worded } from "./annotations.ts";
import { condition } from "./condition.ts";
import { windowKey } from "./key.ts";
import { duration, flag, wholeNumber } from "./values.ts";

// biome-ignore format: a table
const synonyms = {
  time: "within", duration: "within", for: "within", over: "within",
  size: "last", length: "last", count: "last", limit: "last",
  filter: "where", condition: "where", when: "where", key: "keyBy", groupby: "keyBy", partitionby: "keyBy",
};

const trailingWindow = defined(
  "Window",
  "The events of the last while. Conditions read it like a step, as in sum($recent.amount).",
  worded(
    needsOneOf(
      ["within", "last"],
      z.strictObject({
        within: optional("At time t, the window holds the events later than t minus this.", duration),
        last: optional("The window holds at most this many events, the latest.", wholeNumber(1)),
        where: optional("Only these events enter. It reads the current event alone.", condition),
        keyBy: optional(
          "The window's own key, in place of the rule's. `[]` is one window for all.",
          windowKey,
        ),
        excludeCurrent: optional("`true` reads the window as if the current event had not entered.", flag),
      }),
    ),
    { noun: "A window", expected: "a window", example: '{ "within": "5m" }', synonyms },
  ),
);

export const windows = worded(z.record(z.string(), trailingWindow), {
  expected: "an object from names to windows",
  example: '{ "recent": { "within": "5m" } }',
});

export interface WindowDefinition extends z.infer<typeof trailingWindow> {}
