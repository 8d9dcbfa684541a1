/** Times Weir on one workload. */
import { createEngine } from "weir-cep";
import { inFreshProcess, median, milliseconds, scaled } from "./measure.mjs";
import { WORKLOADS } from "./workloads/index.mjs";

export const WARM_UP_ROUNDS = 2;

export const eventCount = (scale) => scaled(500_000, scale, 1000);

/** Reads results as a user would, so that nothing about them can be left unbuilt. */
export class ResultReader {
  matches = 0;
  /** Over the times of all matched events. Flink's harness computes the same. */
  checksum = 0;
  idBits = 0;

  read(results) {
    for (const result of results) {
      if (result.type !== "match") throw new Error(`Unexpected result: ${JSON.stringify(result)}`);
      this.matches++;
      // Reading a character makes the runtime join an id that was concatenated.
      this.idBits ^= result.id.charCodeAt(result.id.length - 1);
      for (const step in result.events) {
        for (const event of result.events[step]) this.checksum += event.timestamp % 1_000_003;
      }
    }
  }

  pushAll(engine, events) {
    for (let index = 0; index < events.length; index++) {
      const results = engine.push(events[index]);
      if (results.length > 0) this.read(results);
    }
  }
}

/** A round can be so short that several pass before the compiler is done, so rounds also fill a time. */
const MEASURED_MS = 3000;

/** Each round has a new engine, and ends the input. */
export function runRounds(name, count, leastRounds, leastMs = 0) {
  const { options, before = [], lines } = WORKLOADS[name](count);
  const [earlier, events] = [before, lines].map((texts) => Array.from(texts, (line) => JSON.parse(line)));
  const rounds = [];
  for (let spent = 0; rounds.length < leastRounds || spent < leastMs; ) {
    const engine = createEngine(options);
    const reader = new ResultReader();
    reader.pushAll(engine, earlier);
    globalThis.gc?.();
    const elapsed = milliseconds(() => {
      reader.pushAll(engine, events);
      reader.read(engine.end());
    });
    rounds.push({ milliseconds: elapsed, matches: reader.matches, checksum: reader.checksum });
    spent += elapsed;
  }
  return rounds;
}

/** The median speed of the later half of the rounds, in events a second, and what the rounds found. */
export function summarize(rounds, count) {
  const { matches, checksum } = rounds[0];
  if (rounds.some((round) => round.matches !== matches || round.checksum !== checksum)) {
    throw new Error(`Rounds over the same events disagree: ${JSON.stringify(rounds)}`);
  }
  const elapsed = median(rounds.slice(rounds.length >> 1).map((round) => round.milliseconds));
  return { speed: (count / elapsed) * 1000, matches, checksum };
}

export function measureWeir(name, scale) {
  const count = eventCount(scale);
  const rounds = WARM_UP_ROUNDS + scaled(3, scale);
  return summarize(
    inFreshProcess(import.meta.url, "runRounds", name, count, rounds, MEASURED_MS * scale),
    count,
  );
}
