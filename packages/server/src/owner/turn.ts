import type { Result } from "@weir/engine";
import type { EntryWriter, EventsEntry } from "../matching/entries.ts";
import type { Matcher, Sink } from "../matching/matcher.ts";
import type { Pace } from "../matching/pace.ts";
import { ResultBlocks } from "../results/blocks.ts";
import type { KeptBatch } from "../state/ledger.ts";

/** A turn takes no further request once it has this much to write. */
const TURN_BYTES = 2 ** 23;

/** What the matcher has done since the last commit began, and what the next one will write. */
export class Turn implements Sink {
  readonly entries: EntryWriter;
  readonly results: ResultBlocks;
  readonly events: EventsEntry[] = [];
  readonly knownBatches = new Map<string, KeptBatch>();
  readonly newBatches: KeptBatch[] = [];
  /** Those who wait for the commit. */
  readonly callers: { answer(): void; reject(error: unknown): void }[] = [];
  /** The answers to changes of rules, which long work need not hold back. */
  readonly ruleAnswers: (() => void)[] = [];
  readonly #matcher: Matcher;
  readonly #pace: Pace;

  constructor(matcher: Matcher, entries: EntryWriter, pace: Pace) {
    this.entries = entries;
    this.results = new ResultBlocks(matcher.results);
    this.#matcher = matcher;
    this.#pace = pace;
  }

  get isLarge(): boolean {
    return this.entries.size + this.results.size > TURN_BYTES;
  }

  add(result: Result): void {
    this.results.add(result);
  }

  mustPause(): boolean {
    return this.results.full || this.#pace.sliceIsOver || this.#matcher.runtime.suspicious;
  }
}
