/**
 * Puts requests, rule changes and ticks in one order. Each turn applies what is queued, and then commits the
 * entries together with their results and idempotency keys. Nobody sees any of it before that commit.
 *
 * Matching before the commit, rather than after, means that results are numbered once and for all, and that
 * input which brings the process down is never in the log to do so again. The price is that a failed commit
 * leaves the matcher ahead of the log: the sequencer then ends, and a new one starts from what is stored.
 */
import { setImmediate } from "node:timers/promises";
import type { RuleChange } from "@weir/engine";
import { InvalidRulesError } from "@weir/rule-schema";
import type { RuleBatch } from "@weir/store";
import type { Receipt } from "../http/schemas/events.ts";
import type { Admission } from "../ingest/admit.ts";
import type { BodyText } from "../ingest/body-text.ts";
import type { RecentEvents } from "../ingest/recent-events.ts";
import { EntryWriter, type EventsEntry } from "../matching/entries.ts";
import type { Matcher } from "../matching/matcher.ts";
import type { Ticker } from "../matching/ticker.ts";
import { Refusal, unavailable } from "../refusal.ts";
import { ResultBlocks } from "../results/blocks.ts";
import type { ResultFeed } from "../results/feed.ts";
import type { KeptBatch, Ledger } from "../state/ledger.ts";

const TURN_JOBS = 1000;
const TURN_BYTES = 2 ** 23;
/** Ticks that release nothing are committed this seldom. A crash then only sets event time back a little. */
const QUIET_TICKS_MS = 5000;

export interface EventsRequest {
  body: BodyText;
  idempotency?: { key: string; fingerprint: string };
}

export interface Acknowledgement {
  receipt: Receipt;
  replayed: boolean;
}

export interface SequencerParts {
  ledger: Ledger;
  matcher: Matcher;
  admission: Admission;
  ticker: Ticker;
  feed: ResultFeed;
  recent: RecentEvents;
  /** The matcher then holds what the log does, and at most some ticks that do no harm when repeated. */
  beforeTurn(): void;
  onCommit(logBytes: number, seconds: number): void;
  onFailure(error: unknown): void;
}

interface Turn {
  results: ResultBlocks;
  events: EventsEntry[];
  knownBatches: Map<string, KeptBatch>;
  newBatches: KeptBatch[];
}

interface Job {
  key: string | undefined;
  /** The time at which a batch of events starts, or NaN for a job that keeps its place. */
  start: number;
  /** Returns what answers the caller once the turn is committed. */
  apply(turn: Turn): () => void;
  reject(error: unknown): void;
}

export class Sequencer {
  readonly #parts: SequencerParts;
  #queue: Job[] = [];
  readonly #uncommitted = new EntryWriter();
  #lastCommit = performance.now();
  #running: Promise<void> | undefined;
  #ended = false;

  constructor(parts: SequencerParts) {
    this.#parts = parts;
  }

  takeEvents({ body, idempotency }: EventsRequest): Promise<Acknowledgement> {
    return this.#submit({ key: idempotency?.key, start: this.#parts.admission.startOf(body) }, (turn) => {
      const known = idempotency && turn.knownBatches.get(idempotency.key);
      if (known && known.fingerprint !== idempotency.fingerprint) {
        throw new Refusal(
          422,
          "idempotency-key-reused",
          "This Idempotency-Key came before with another body.",
        );
      }
      if (known) return { receipt: JSON.parse(known.receipt), replayed: true };

      const { admission, ticker } = this.#parts;
      const { entry, receipt } = admission.take(body, ticker.catchingUp, turn.results);
      this.#uncommitted.add(entry);
      turn.events.push({ ...entry, values: [] });
      if (idempotency && receipt.accepted > 0) {
        const { key, fingerprint } = idempotency;
        const batch = { batch_key: key, fingerprint, receipt: JSON.stringify(receipt) };
        turn.knownBatches.set(key, batch);
        turn.newBatches.push(batch);
      }
      return { receipt, replayed: false };
    });
  }

  changeRules(batch: RuleBatch): Promise<RuleChange[]> {
    return this.#submit({ key: undefined, start: Number.NaN }, () => {
      const entry = { kind: "rules", ...batch } as const;
      const changes = this.#parts.matcher.applyRules(entry);
      this.#uncommitted.add(entry);
      return changes;
    });
  }

  /** Starts a turn, in which the ticker may move time. */
  wake(): void {
    if (!this.#ended) this.#running ??= this.#run();
  }

  /** Refuses what is queued and what comes later. Resolves when the turn under way is over. */
  async end(): Promise<void> {
    this.#ended = true;
    for (const job of this.#queue.splice(0)) job.reject(notStored());
    await this.#running;
  }

  #submit<Answer>(job: Pick<Job, "key" | "start">, apply: (turn: Turn) => Answer): Promise<Answer> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw notStored();
      this.#queue.push({ ...job, reject, apply: (turn) => resolve.bind(undefined, apply(turn)) });
      this.wake();
    });
  }

  async #run(): Promise<void> {
    do {
      // Lets every request that has arrived join this turn.
      await setImmediate();
      if (this.#ended) break;
      const jobs = this.#queue.splice(0, TURN_JOBS);
      // Batches overtake one another on the way, and are far cheaper to put back in order than their events.
      if (jobs.every(({ start }) => Number.isFinite(start))) jobs.sort((a, b) => a.start - b.start);
      try {
        this.#parts.beforeTurn();
        await this.#turn(jobs);
      } catch (error) {
        this.#ended = true;
        this.#parts.onFailure(error);
        for (const job of [...jobs, ...this.#queue.splice(0)]) job.reject(notStored());
      }
    } while (this.#queue.length > 0);
    this.#running = undefined;
  }

  async #turn(jobs: Job[]): Promise<void> {
    const { ledger, matcher, ticker, feed, recent } = this.#parts;
    const knownBatches = await ledger.findBatches(jobs.flatMap((job) => job.key ?? []));
    const turn: Turn = {
      results: new ResultBlocks(ledger.row.last_result),
      events: [],
      knownBatches,
      newBatches: [],
    };
    const answers: (() => void)[] = [];
    for (const [index, job] of jobs.entries()) {
      if (index > 0 && this.#uncommitted.size + turn.results.size > TURN_BYTES) {
        // These go first next time, however early the batches that have come since.
        this.#queue = jobs
          .splice(index)
          .map((left) => ({ ...left, start: Number.NaN }))
          .concat(this.#queue);
        break;
      }
      try {
        answers.push(job.apply(turn));
      } catch (error) {
        // These two are thrown before anything changes. After any other, the matcher cannot be trusted.
        if (!(error instanceof Refusal || error instanceof InvalidRulesError)) throw error;
        job.reject(error);
      }
    }
    const tick = ticker.next();
    if (tick) {
      matcher.applyTick(tick, turn.results);
      this.#uncommitted.add(tick);
    }

    const started = performance.now();
    const due = answers.length > 0 || turn.results.size > 0 || started - this.#lastCommit > QUIET_TICKS_MS;
    if (due && this.#uncommitted.size > 0) {
      const entries = this.#uncommitted.take();
      const results = turn.results.finish();
      await ledger.commit({ entries, results, batches: turn.newBatches });
      this.#lastCommit = performance.now();
      feed.publish(results);
      for (const entry of turn.events) recent.add(entry);
      for (const answer of answers) answer();
      this.#parts.onCommit(entries.length, (this.#lastCommit - started) / 1000);
    } else for (const answer of answers) answer();
  }
}

function notStored(): Refusal {
  return unavailable("The service cannot write to its database just now. Send the request again.");
}
