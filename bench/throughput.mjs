/** Times one workload in this process: on a build of Weir, or on the plain loop that it is compared with. */
import { importWeir } from "./first-release.mjs";
import { median, milliseconds } from "./measure.mjs";
import { loadWorkload } from "./workloads/index.mjs";

export const WARM_UP_ROUNDS = 2;

/** Reads results as a user would, so that nothing about them can be left unbuilt. */
export class ResultReader {
  matches = 0;
  /** Over the times of all matched events. The Java harnesses compute the same. */
  checksum = 0;
  idBits = 0;

  read(results) {
    for (const result of results) {
      if (result.type !== "match")
        throw new Error(`Unexpected result: ${JSON.stringify(result).slice(0, 500)}`);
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

const parse = (lines) => Array.from(lines, (line) => JSON.parse(line));

/** A round can be so short that several pass before the compiler is done, so rounds also fill a time. */
function repeat(round, { rounds: least, milliseconds: leastMs }) {
  const rounds = [];
  const start = performance.now();
  while (rounds.length < least || performance.now() - start < leastMs) rounds.push(round());
  return rounds;
}

/** The profiler picks the samples under this function. */
export function timedPart(engine, reader, events, ends) {
  reader.pushAll(engine, events);
  if (ends) reader.read(engine.end());
}

/**
 * Each round has a new engine. The end of the input is timed too, unless events came before the clock started:
 * the timed events would then pay for clearing those away. `root` is another build's folder.
 */
export async function timeWeir(name, scale, least, root) {
  const { createEngine } = await importWeir(root);
  const { options, before = [], lines } = loadWorkload(name, scale);
  const [earlier, events] = [before, lines].map(parse);
  globalThis.gc?.();
  return repeat(() => {
    const engine = createEngine(options);
    new ResultReader().pushAll(engine, earlier);
    const reader = new ResultReader();
    // A forced full collection would also discard compiled code, which does not happen to an engine at work.
    globalThis.gc?.({ type: "minor" });
    const elapsed = milliseconds(() => timedPart(engine, reader, events, earlier.length === 0));
    return {
      milliseconds: elapsed,
      events: events.length,
      matches: reader.matches,
      checksum: reader.checksum,
    };
  }, least);
}

export function timeLoop(name, scale, least) {
  const { countMatches, lines } = loadWorkload(name, scale);
  const events = parse(lines);
  return repeat(() => {
    const round = { events: events.length, matches: 0, checksum: 0 };
    round.milliseconds = milliseconds(() => {
      for (const event of events) {
        const matches = countMatches(event);
        round.matches += matches;
        round.checksum += matches * (event.timestamp % 1_000_003);
      }
    });
    return round;
  }, least);
}

/** The median speed of the later half of the rounds, in events a second, and what the rounds found. */
export function summarize(rounds) {
  const { events, matches, checksum } = rounds[0];
  if (rounds.some((round) => round.matches !== matches || round.checksum !== checksum)) {
    throw new Error(`Rounds over the same events disagree: ${JSON.stringify(rounds)}`);
  }
  const elapsed = median(rounds.slice(rounds.length >> 1).map((round) => round.milliseconds));
  return { speed: (events / elapsed) * 1000, matches, checksum };
}
