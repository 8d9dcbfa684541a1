/** The clock decides where work pauses. Wherever it did, the log must lead to the same results. */
import { LIVE_OPTIONS, Runtime } from "@weir/runtime";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeEntries, EntryWriter } from "../src/matching/entries.ts";
import { Matcher } from "../src/matching/matcher.ts";
import { replay } from "../src/matching/replay.ts";
import { emptyState } from "../src/matching/saved-state.ts";
import { Turn } from "../src/owner/turn.ts";
import { resultsIn } from "../src/results/blocks.ts";
import { EVERY, PAID, unpaidWithin } from "./support/serve.ts";

const RULES = [unpaidWithin(5), unpaidWithin(12), { ...PAID, within: 9 }, EVERY];

const small = (min, max) => fc.integer({ min, max });
const event = fc.record({
  action: fc.constantFrom("order", "order", "pay"),
  user: small(0, 4),
  by: small(-8, 30),
});
const moves = fc.array(
  fc.oneof(
    { weight: 3, arbitrary: fc.record({ events: fc.array(event, { maxLength: 8 }), by: small(0, 15) }) },
    { weight: 2, arbitrary: fc.record({ idle: fc.boolean(), by: small(0, 25) }) },
  ),
  { size: "medium", maxLength: 25 },
);
/** What happens at each look at the clock: nothing, a pause, or a pause in which a rule changes. */
const looks = fc.array(fc.constantFrom(-2, -2, -2, -2, -1, 0, 1, 2, 3), { minLength: 30, maxLength: 60 });
const settings = fc.record({
  lateness: fc.constantFrom(0, 4),
  tieBreaker: fc.constantFrom(undefined, "user"),
});

const writer = new EntryWriter();

function newMatcher(settings) {
  const runtime = new Runtime({ ...settings, ...LIVE_OPTIONS }, { rules: [RULES[0], RULES[2]] });
  return new Matcher(emptyState({ settings }), runtime, 0);
}

async function runLive(matcher, moves, looks) {
  let looked = 0;
  let now = 0;
  let [move] = moves;
  const look = () => looks[looked++] ?? -2;
  const pace = {
    get sliceIsOver() {
      return look() > -2;
    },
    async breathe() {},
  };
  function admit() {
    const values = move.events.map(({ by, ...event }) => ({ ...event, timestamp: now + by - 15 }));
    const times = Float64Array.from(values, ({ timestamp }) => timestamp);
    const entry = { kind: "events", holdAfter: now, values, json: JSON.stringify(values), times };
    return { entry, receiptFor: (outcome) => outcome };
  }
  const ticker = { next: () => ({ time: now, idle: move.idle }) };
  const turn = new Turn({ matcher, admission: { admit }, ticker }, writer, pace);
  function changeRule() {
    const rule = RULES[look()];
    if (rule)
      turn.applyCommand({ command: { kind: "rules", set: [rule], remove: [], drain: looked % 2 === 0 } });
  }
  for (move of moves) {
    now += move.by;
    if (move.events) await turn.applyEvents({}, changeRule);
    else turn.tick();
  }
  return turn;
}

const futureOf = ({ runtime, waiting, horizon, totals }) => [
  [runtime.time, runtime.engine.watermark, horizon, totals, waiting.inOrder()],
  runtime.advanceTo(1e6),
];

test("a replay gives the results and the state of the run that wrote the log", async () => {
  let interruptions = 0;
  const property = fc.asyncProperty(settings, moves, looks, async (settings, moves, looks) => {
    const [live, again] = [newMatcher(settings), newMatcher(settings)];
    const turn = await runLive(live, moves, looks);
    const replayed = [];
    const sink = { add: (result) => replayed.push(JSON.stringify(result)), mustPause: () => false };
    for (const entry of decodeEntries(turn.entries.take())) {
      interruptions += entry.interruptions?.length ?? 0;
      Array.from(replay(entry, again, sink));
    }
    expect(replayed).toEqual(
      turn.results.finish().flatMap((block) => resultsIn(block).map(({ json }) => json)),
    );
    expect(futureOf(again)).toEqual(futureOf(live));
  });
  await fc.assert(property, { seed: 15, numRuns: Math.ceil(150 * Number(process.env.WEIR_RUNS ?? 1)) });
  expect(interruptions).toBeGreaterThan(100);
});
