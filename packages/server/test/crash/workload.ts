/** A seeded series of requests, and the results that the runtime gives for them in one unbroken run. */
import { LIVE_OPTIONS, Runtime } from "@weir/runtime";
import { seededRandom } from "../../../../bench/events.mjs";

export const LATENESS = 20;
/** Low enough for a short burst to pass it. */
export const OUTPUT_PER_EVENT = 500;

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
  (v) => ({
    id: "total",
    keyBy: "key",
    windows: { recent: { within: 200 + 100 * (v >> 1), where: "kind == f" } },
    pattern: [{ name: "f", where: `kind == f and count($recent) > ${4 + (v % 2)}` }],
    select: { total: "sum($recent.n)" },
  }),
  (v) => keyed("listed", 100 + v, [{ name: "a", where: 'kind == a and key in list("watched")' }, step("b")]),
];

/** Long enough for the store to send its changes as items. */
const WATCHED = { id: "watched", list: [0, 1, ...Array.from({ length: 2000 }, (_, n) => `filler-${n}`)] };

/** Its output grows with the cube of a key's events. Each version is an edit, which lifts a quarantine. */
const costly = (version) =>
  keyed("costly", 100, [step("x", { times: { min: 1 } }), step("y")], { meta: { version } });

/** Passes the budget on enough keys for a quarantine, and ends with enough events to let all of that go on. */
function burst(next) {
  const ofKey = (key) => [..."x".repeat(16), "y"].map((kind) => ({ timestamp: next(), key, kind }));
  const events = Array.from({ length: 10 }, () => ofKey(`burst-${next()}`)).flat();
  return [...events, ...Array.from({ length: LATENESS + 1 }, () => ({ timestamp: next() }))];
}

/** Never ends. Each item is `{ events }`, `{ rule, drain }`, `{ remove, drain }`, `{ items }` or `{ lift }`. */
export function* requests(seed) {
  const random = seededRandom(seed);
  let n = 0;
  for (const rule of [WATCHED, costly(0), ...RULES.map((version) => version(0))])
    yield { rule, drain: false };
  yield { events: burst(() => ++n) };
  for (let edits = 0; ; ) {
    const draw = random(26);
    const drain = random(2) === 0;
    if (draw === 0) yield { remove: ["absence", "loop", "twice", "total"][random(4)], drain };
    else if (draw < 4) yield { rule: RULES[random(RULES.length)](random(4)), drain };
    else if (draw < 6) yield { items: { add: [2 * random(4)], remove: [2 * random(4) + 1] } };
    else if (draw < 7) yield { items: { add: [2 * random(4) + 1], remove: [2 * random(4)] } };
    else if (draw < 8) yield drain ? { lift: "costly" } : { rule: costly(++edits), drain };
    else if (draw < 9) yield { events: burst(() => ++n) };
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

/** `beside` are the service's other rules. They match nothing here, but decide which late events are reported. */
export function unbrokenRun(done, beside) {
  const runtime = new Runtime({
    ...LIVE_OPTIONS,
    lateness: LATENESS,
    limits: { outputPerEvent: OUTPUT_PER_EVENT },
  });
  runtime.changeRules({ set: beside, remove: [] });
  const results = [];
  let quarantines = 0;
  function take(released) {
    for (const result of released ?? []) results.push(JSON.stringify(result));
    for (const order of runtime.review(0)) {
      runtime.quarantine(order);
      quarantines++;
    }
    return released !== undefined;
  }
  for (const { events = [], rule, remove, drain, items, lift } of done) {
    if (rule) runtime.changeRules({ set: [rule], remove: [], drain });
    if (remove && runtime.document(remove)) runtime.changeRules({ set: [], remove: [remove], drain });
    if (items) runtime.changeRules({ set: [], remove: [], lists: [{ id: WATCHED.id, ...items }] });
    if (lift) runtime.lift(lift);
    for (const event of events) {
      while (take(runtime.stepToward(event.timestamp)));
      take(runtime.pushAt(event, event.timestamp));
    }
  }
  return { results, quarantines, quarantined: [...runtime.quarantined.keys()] };
}
