/**
 * Everything whose speed or memory is measured on an engine. Given a number of events and the scale, a workload
 * gives the engine's `options` and the `lines` to time. It may give lines to push `before` the clock starts, the
 * same rules as Esper's `epl`, and `countMatches(event)`, which is a plain loop over the same rules.
 */
import { eventLines, FIRST_TIME, KINDS } from "../events.mjs";
import { scaled } from "../measure.mjs";
import { EPL, RULES } from "../patterns.mjs";
import { BUSY_KEY_WORKLOADS } from "./busy-keys.mjs";
import { CONDITION_WORKLOADS } from "./conditions.mjs";
import { MISSING_PAGES, requestLines } from "./requests.mjs";
import { keyedShopFields, onlyStarts, sharedFirstStep, shopRules } from "./shops.mjs";
import { statelessFields, statelessRules } from "./stateless.mjs";
import { TEXT_WORKLOADS } from "./text.mjs";
import { shopFields, variedRules } from "./varied.mjs";
import { WINDOW_WORKLOADS } from "./windows.mjs";

const EVENTS = 250_000;

const standard = (name) => (count) => ({
  options: { rules: [RULES[name]] },
  epl: [EPL[name]],
  lines: eventLines(count),
});

/** Each `key` has one `region`, so that keying by both gives the same matches. */
const keyedBy = (keyBy) => (count) => ({
  options: { rules: [{ ...RULES.sequence, keyBy }] },
  lines: eventLines(count, {
    fields(random) {
      const key = random(10_000);
      return { key: `k${key}`, region: `r${key % 20}` };
    },
  }),
});

const shops = (most, steps) => (count, scale) => {
  const rules = scaled(most, scale, 10);
  return {
    options: { rules: shopRules(rules, steps) },
    lines: eventLines(count, { fields: keyedShopFields(rules) }),
  };
};

const counting = (times) => (count) => {
  const pattern = [{ name: "run", where: "v > 0", times }];
  const rule = { id: "counting", keyBy: "key", within: "60s", afterMatch: "skipPastLastEvent", pattern };
  return { options: { rules: [rule] }, lines: eventLines(count, { keys: 10 }) };
};

/** No event is of kind b, so all that started wait at the second step. Those of kind c do concern the rule. */
const waiting = (partialMatches, where) => (count) => {
  const [first, , last] = RULES.sequence.pattern;
  const rule = { id: "waiting", keyBy: "key", within: "1d", pattern: [first, { name: "b", where }, last] };
  return {
    options: { rules: [rule] },
    before: eventLines(partialMatches, { keys: 1, fields: () => ({ kind: "a", timestamp: FIRST_TIME }) }),
    lines: eventLines(count, { keys: 1, fields: (random) => ({ kind: KINDS[2 + random(8)] }) }),
  };
};

export const WORKLOADS = {
  ...Object.fromEntries(Object.keys(RULES).map((name) => [name, standard(name)])),
  requests: (count) => ({ options: { rules: [MISSING_PAGES], lateness: "60s" }, lines: requestLines(count) }),
  varied: (count) => ({
    options: { rules: variedRules(1000) },
    lines: eventLines(count / 2, { fields: shopFields }),
  }),
  stateless: (count) => ({
    options: { rules: statelessRules() },
    lines: eventLines(count, { fields: statelessFields }),
  }),
  "shared-start-300": sharedFirstStep,
  "starts-1": onlyStarts(1),
  "starts-300": onlyStarts(300),
  "key-of-one": keyedBy("key"),
  "key-of-two": keyedBy(["region", "key"]),
  "three-steps-1000": shops(1000, 3),
  "two-steps-10": shops(10, 2),
  "two-steps-10000": shops(10_000, 2),
  "times-10": counting(10),
  "times-1000": counting(1000),
  "waiting-10": waiting(10, "kind == b"),
  "waiting-5000": waiting(5000, "kind == b"),
  "comparing-10": waiting(10, "kind == b and v > $a.v"),
  "comparing-5000": waiting(5000, "kind == b and v > $a.v"),
  ...BUSY_KEY_WORKLOADS,
  ...CONDITION_WORKLOADS,
  ...TEXT_WORKLOADS,
  ...WINDOW_WORKLOADS,
};

export const loadWorkload = (name, scale) => WORKLOADS[name](scaled(EVENTS, scale, 1000), scale);
