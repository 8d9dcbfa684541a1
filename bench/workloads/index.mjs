/**
 * Everything whose speed is measured in events a second. Given a number of events, a workload gives the
 * engine's `options`, the `lines` to time, and perhaps lines to push `before` the clock starts.
 */
import { eventLines, FIRST_TIME, KINDS } from "../events.mjs";
import { RULES } from "../patterns.mjs";
import { MISSING_PAGES, requestLines } from "./requests.mjs";
import { keyedShopFields, shopRules } from "./shops.mjs";
import { statelessFields, statelessRules } from "./stateless.mjs";
import { shopFields, variedRules } from "./varied.mjs";

const standard = (rule) => (count) => ({ options: { rules: [rule] }, lines: eventLines(count) });

const shops = (rules, steps) => (count) => ({
  options: { rules: shopRules(rules, steps) },
  lines: eventLines(count, { fields: keyedShopFields(rules) }),
});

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
  ...Object.fromEntries(Object.entries(RULES).map(([name, rule]) => [name, standard(rule)])),
  requests: (count) => ({ options: { rules: [MISSING_PAGES], lateness: "60s" }, lines: requestLines(count) }),
  varied: (count) => ({
    options: { rules: variedRules(1000) },
    lines: eventLines(count, { fields: shopFields }),
  }),
  stateless: (count) => ({
    options: { rules: statelessRules() },
    lines: eventLines(count, { fields: statelessFields }),
  }),
  "three-steps-1": shops(1, 3),
  "three-steps-1000": shops(1000, 3),
  "two-steps-10": shops(10, 2),
  "two-steps-10000": shops(10_000, 2),
  "times-10": counting(10),
  "times-1000": counting(1000),
  "waiting-10": waiting(10, "kind == b"),
  "waiting-5000": waiting(5000, "kind == b"),
  "comparing-10": waiting(10, "kind == b and v > $a.v"),
  "comparing-5000": waiting(5000, "kind == b and v > $a.v"),
};
