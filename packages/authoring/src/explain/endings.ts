import type { TraceEntry } from "@weir/engine";
import type { Attempt, Link } from "./attempts.ts";
import type { Ending, EventRef, NearMiss, Progress } from "./explanation.ts";

type Ended = Extract<TraceEntry, { type: "ended" }>;

/** Candidates beyond those shown, since an attempt takes its candidate back when another fork gets further. */
const SPARE_CANDIDATES = 100;

interface Group extends Omit<Ending, "nearMisses"> {
  rank: number;
  /** The longest first. */
  candidates: Outcome[];
}

interface Outcome extends Pick<NearMiss, "time" | "endedBy" | "failures" | "progress"> {
  group: Group;
  link: Link;
}

/**
 * Counts each attempt under the ending of its furthest fork. The trace does not say which fork is an attempt's
 * last, so an attempt is counted at once, and moved when a better ending or a match follows.
 */
export class Endings {
  readonly #order: ReadonlyMap<string, number>;
  readonly #examples: number;
  readonly #groups = new Map<string, Group>();

  constructor(steps: readonly string[], examples: number) {
    this.#order = new Map(steps.map((step, index) => [step, index]));
    this.#examples = examples;
  }

  add(entry: Ended, link: Link, endedBy: EventRef | undefined, progress: Progress | undefined): void {
    if (link.attempt.matched) return;
    const group = this.#groupOf(entry);
    const earlier = link.attempt.outcome as Outcome | undefined;
    if (earlier && (earlier.group.rank - group.rank || earlier.link.length - link.length) > 0) return;
    this.withdraw(link.attempt);

    const outcome = { group, link, time: entry.time, endedBy, failures: entry.failures, progress };
    link.attempt.outcome = outcome;
    group.attempts++;
    const { candidates } = group;
    const room = this.#examples + SPARE_CANDIDATES;
    const place = candidates.findLastIndex((other) => other.link.length >= link.length) + 1;
    if (place < room) candidates.splice(place, 0, outcome);
    if (candidates.length > room) candidates.pop();
  }

  withdraw(attempt: Attempt): void {
    const outcome = attempt.outcome as Outcome | undefined;
    if (!outcome) return;
    attempt.outcome = undefined;
    outcome.group.attempts--;
    const place = outcome.group.candidates.indexOf(outcome);
    if (place >= 0) outcome.group.candidates.splice(place, 1);
  }

  list(): Ending[] {
    return [...this.#groups.values()]
      .filter((group) => group.attempts > 0)
      .sort((a, b) => b.rank - a.rank || b.attempts - a.attempts)
      .map(({ rank: _, candidates, ...ending }) => ({
        ...ending,
        nearMisses: candidates
          .slice(0, this.#examples)
          .map(({ link, time, endedBy, failures, progress }) => ({
            attempt: link.attempt.number,
            key: link.attempt.key,
            length: link.length,
            taken: link.taken(),
            progress,
            time,
            endedBy,
            failures,
            refused: link.refusedBy(ending.step),
          })),
      }));
  }

  #groupOf({ reason, step, forbiddenBy }: Ended): Group {
    // No step name holds a colon.
    const name = `${reason}:${step ?? ""}:${forbiddenBy ?? ""}`;
    let group = this.#groups.get(name);
    if (!group) {
      const position = step === undefined ? this.#order.size : (this.#order.get(step) ?? 0);
      // A fork that a greedy loop ends lives on in the longer one, whose ending is the one that matters.
      group = {
        reason,
        step,
        forbiddenBy,
        attempts: 0,
        rank: reason === "greedy" ? -1 : position,
        candidates: [],
      };
      this.#groups.set(name, group);
    }
    return group;
  }
}
