/** Weir beside two JavaScript rule engines, on 1,000 rules that one event decides. */
import { LogicEngine } from "json-logic-engine";
import { Engine } from "json-rules-engine";
import { createEngine } from "weir-cep";
import { runCount, speedRows } from "../compare.mjs";
import { inFreshProcess, median, scaled } from "../measure.mjs";
import { formatNumber } from "../runner/table.mjs";
import { ResultReader, summarize, WARM_UP_ROUNDS } from "../throughput.mjs";
import { WORKLOADS } from "../workloads/index.mjs";
import { statelessRules, statelessTests } from "../workloads/stateless.mjs";

function compiledLogic(tests) {
  const engine = new LogicEngine();
  const rules = tests.map(({ shop, least, most }) =>
    engine.build({ and: [{ "===": [{ var: "shop" }, shop] }, { "<=": [least, { var: "v" }, most] }] }),
  );
  return (events) => {
    let matches = 0;
    for (const event of events) for (const rule of rules) if (rule(event)) matches++;
    return matches;
  };
}

function rulesEngine(tests) {
  const rules = tests.map(({ id, shop, least, most }) => ({
    event: { type: id },
    conditions: {
      all: [
        // The priority lets it stop at a failed equality.
        { fact: "shop", operator: "equal", value: shop, priority: 2 },
        { fact: "v", operator: "greaterThanInclusive", value: least },
        { fact: "v", operator: "lessThanInclusive", value: most },
      ],
    },
  }));
  const engine = new Engine(rules);
  return async (events) => {
    let matches = 0;
    for (const event of events) matches += (await engine.run(event)).events.length;
    return matches;
  };
}

/** A peer tries every rule on every event, so it gets only the first of the events. */
const PEERS = {
  "json-logic-engine": { prepare: compiledLogic, events: 4000, atLeast: 100 },
  "json-rules-engine": { prepare: rulesEngine, events: 25 },
};

const firstEvents = (count) => Array.from(WORKLOADS.stateless(count).lines, (line) => JSON.parse(line));

export async function runPeer(name, count) {
  const countMatches = PEERS[name].prepare(statelessTests());
  const events = firstEvents(count);
  const rounds = [];
  while (rounds.length < WARM_UP_ROUNDS + 2) {
    const start = performance.now();
    const matches = await countMatches(events);
    rounds.push({ milliseconds: performance.now() - start, events: count, matches });
  }
  return summarize(rounds);
}

export async function run({ scale }) {
  const [weir] = speedRows("1,000 stateless rules", "stateless", scale);
  const comparisons = Object.entries(PEERS).map(([name, { events, atLeast }]) => {
    const count = scaled(events, scale, 5);
    const runs = Array.from({ length: runCount(scale) }, () =>
      inFreshProcess(import.meta.url, "runPeer", name, count),
    );
    const reader = new ResultReader();
    reader.pushAll(createEngine({ rules: statelessRules() }), firstEvents(count));
    if (reader.matches !== runs[0].matches) {
      throw new Error(`${name} found ${runs[0].matches} matches, and Weir ${reader.matches}.`);
    }
    const speed = median(runs.map((peer) => peer.speed));
    const detail = `${name}: ${formatNumber(speed)} events/s`;
    return { measure: `The same, over ${name}`, value: weir.value / speed, unit: "×", atLeast, detail };
  });
  return [weir, ...comparisons];
}
