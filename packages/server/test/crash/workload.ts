/** A seeded series of requests, and the results that the library gives for them in one unbroken run. */
import { createEngine } from "@weir/engine";
import { seededRandom } from "../../../../bench/events.mjs";

export const LATENESS = 20;

const step = (kind, more = {}) => ({ name: kind, where: `kind == ${kind}`, ...more });
const keyed = (id, within, pattern, more = {}) => ({ id, keyBy: "key", within, pattern, ...more });

/** Each makes one of a rule's versions. Some changes keep partial matches, and others do not. */
const RULES = [
  (v) => keyed("sequence", 150 + 50 * (v % 2), [step("a"), step("b"), step("c")], { meta: { v } }),
  (v) =>
    keyed("absence", 60 + 20 * (v >> 1), [step("a"), step("d", { contiguity: "notFollowedBy" })], {
      suppress: 100,
    }),
  (v) =>
    keyed("loop", 200, [step("b", { times: { min: 2 + (v % 2) }, greedy: true }), step("e")], {
      afterMatch: "skipPastLastEvent",
      timeouts: v > 1,
      select: { total: "sum($b.n)" },
    }),
  (v) =>
    keyed("twice", 400 + v, [{ name: "match", times: 2 }], { from: "sequence", afterMatch: "skipToNext" }),
];

/** Never ends. Each item is `{ events }`, `{ rule, drain }` or `{ remove, drain }`. */
export function* requests(seed) {
  const random = seededRandom(seed);
  for (const version of RULES) yield { rule: version(0), drain: false };
  for (let n = 0; ; ) {
    const draw = random(20);
    const drain = random(2) === 0;
    if (draw === 0) yield { remove: ["absence", "loop", "twice"][random(3)], drain };
    else if (draw < 4) yield { rule: RULES[random(RULES.length)](random(4)), drain };
    else {
      // Out of order, and now and then late.
      const event = () => ({
        n: ++n,
        timestamp: n - random(LATENESS + 3),
        key: random(8),
        kind: "abcdef"[random(6)],
      });
      yield { events: Array.from({ length: 1 + random(40) }, event) };
    }
  }
}

export function unbrokenResults(done) {
  const engine = createEngine({ lateness: LATENESS });
  const results = done.flatMap(({ events, rule, remove, drain }) => {
    if (rule) engine.setRule(rule, { drain });
    if (remove && engine.ruleIds().includes(remove)) engine.removeRule(remove, { drain });
    return events?.flatMap((event) => engine.push(event)) ?? [];
  });
  return results.map((result) => JSON.stringify(result));
}
