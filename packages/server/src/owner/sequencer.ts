/**
 * Puts requests, rule changes and ticks in one order. Each turn applies what is queued, and then commits the
 * entries together with their results and idempotency keys. Nobody sees any of it before that commit. The
 * next turn is matched while the database writes.
 *
 * Matching before the commit, rather than after, means that results are numbered once and for all, and that
 * input which brings the process down is never in the log to do so again. The price is that a failed commit
 * leaves the matcher ahead of the log: the sequencer then ends, and a new one starts from what is stored.
 */
import type { RuleChange } from "@weir/engine";
import type { RecentEvents } from "../ingest/recent-events.ts";
import { type Command, EntryWriter } from "../matching/entries.ts";
import { Pace } from "../matching/pace.ts";
import { type Refusal, unavailable } from "../refusal.ts";
import type { ResultFeed } from "../results/feed.ts";
import type { Ledger } from "../state/ledger.ts";
import type { Checkpointer } from "./checkpointer.ts";
import {
  type Acknowledgement,
  type CommandJob,
  type EventsJob,
  type EventsRequest,
  Turn,
  type TurnParts,
} from "./turn.ts";

const TURN_JOBS = 1000;
/** Ticks that release nothing are committed this seldom. A crash then only sets event time back a little. */
const QUIET_TICKS_MS = 5000;
/** After this long in one turn, changes of rules no longer wait for it. */
const LONG_WORK_MS = 250;

export interface SequencerParts extends TurnParts {
  ledger: Ledger;
  feed: ResultFeed;
  recent: RecentEvents;
  checkpointer: Checkpointer;
  /** Aborts when nothing more can be committed. */
  failed: AbortSignal;
  onCommit(seconds: number): void;
  onFailure(error: unknown): void;
}

/** `start` is the time at which a batch starts, or NaN for a job that keeps its place. */
type Job = (EventsJob | CommandJob) & { start: number };

export class Sequencer {
  readonly #parts: SequencerParts;
  readonly #pace = new Pace();
  #queue: Job[] = [];
  /** The jobs that were taken from the queue together, and are not yet applied. */
  #taken: Job[] = [];
  #takenAt = 0;
  #turn: Turn;
  /** Two writers take turns, since a commit under way still reads from its own. */
  #spareWriter = new EntryWriter();
  #committing: Promise<void> | undefined;
  #lastCommit = performance.now();
  #running: Promise<void> | undefined;
  #woken = false;
  #ended = false;
  #failed = false;

  constructor(parts: SequencerParts) {
    this.#parts = parts;
    this.#turn = new Turn(parts, new EntryWriter(), this.#pace);
  }

  takeEvents(request: EventsRequest): Promise<Acknowledgement> {
    const start = this.#parts.admission.startOf(request.body);
    return new Promise((resolve, reject) => this.#submit({ ...request, start, resolve, reject }));
  }

  /** Resolves to what the command did to each rule. */
  command(command: Command): Promise<RuleChange[]> {
    return new Promise((resolve, reject) => this.#submit({ command, start: Number.NaN, resolve, reject }));
  }

  /** Starts a turn, in which the ticker may move time. */
  wake(): void {
    this.#woken = true;
    if (!this.#ended) this.#running ??= this.#run();
  }

  /** Refuses what is queued and what comes later. Resolves when all that was applied is committed. */
  async end(): Promise<void> {
    this.#ended = true;
    for (const job of this.#queue.splice(0)) job.reject(notStored());
    await this.#running;
    await this.#committing;
    this.#commitIfDue(0);
    await this.#committing;
  }

  #submit(job: Job): void {
    if (this.#ended) throw notStored();
    this.#queue.push(job);
    this.wake();
  }

  async #run(): Promise<void> {
    try {
      do {
        // Lets every request that has arrived join this turn.
        await this.#pace.breathe();
        this.#woken = false;
        if (!this.#ended) await this.#round();
      } while (!this.#ended && (this.#woken || this.#queue.length > 0));
    } catch (error) {
      this.#fail(error);
    }
    this.#running = undefined;
  }

  async #round(): Promise<void> {
    const { checkpointer } = this.#parts;
    if (checkpointer.isDue) await this.#startCheckpoint();
    if (this.#turn.isLarge || this.#turn.callers.length >= TURN_JOBS) await this.#settle();
    else await this.#applyQueued();
    if (this.#committing) return;
    if (!this.#turn.tick()) this.#woken = true;
    const { isLarge } = this.#turn;
    this.#commitIfDue();
    // Two large turns are never in memory together.
    if (isLarge) await this.#settle();
  }

  /** The matcher must hold exactly what the log does. */
  async #startCheckpoint(): Promise<void> {
    await this.#settle();
    this.#commitIfDue(0);
    await this.#settle();
    this.#parts.checkpointer.start();
  }

  async #settle(): Promise<void> {
    await this.#committing;
    this.#parts.failed.throwIfAborted();
  }

  async #applyQueued(): Promise<void> {
    this.#taken = this.#queue.splice(0, TURN_JOBS - this.#turn.callers.length);
    // Batches overtake one another on the way, and are far cheaper to put back in order than their events.
    if (this.#taken.every(({ start }) => Number.isFinite(start)))
      this.#taken.sort((a, b) => a.start - b.start);
    await this.#learnKeys(this.#taken.flatMap((job) => ("body" in job && job.idempotency?.key) || []));
    this.#takenAt = performance.now();
    const turn = this.#turn;
    while (this.#taken.length > 0 && !turn.isLarge) {
      const job = this.#taken[0] as Job;
      if ("command" in job) turn.applyCommand(job);
      else if (!(await turn.applyEvents(job, () => this.#betweenSlices()))) break;
      this.#taken.shift();
    }
    // These go first next time, however early the batches that have come since.
    const left = this.#taken.splice(0).map((job) => ({ ...job, start: Number.NaN }));
    if (this.#ended) for (const job of left) job.reject(notStored());
    else if (left.length > 0) this.#queue = left.concat(this.#queue);
  }

  async #learnKeys(keys: string[]): Promise<void> {
    if (keys.length === 0) return;
    // The commit under way may hold one of them.
    await this.#settle();
    for (const [key, batch] of await this.#parts.ledger.findBatches(keys))
      this.#turn.knownBatches.set(key, batch);
  }

  /** Lets changes of rules overtake long work, which may well be the fault of the rule that they change. */
  #betweenSlices(): void {
    this.#parts.failed.throwIfAborted();
    if (performance.now() - this.#takenAt < LONG_WORK_MS) return;
    for (const jobs of [this.#taken, this.#queue]) {
      const at = jobs.findIndex((job) => "command" in job && job.command.kind === "rules");
      if (at < 0) continue;
      this.#turn.applyCommand(jobs[at] as CommandJob);
      jobs.splice(at, 1);
    }
    this.#turn.answerRuleChanges();
  }

  #commitIfDue(quietTicksMs = QUIET_TICKS_MS): void {
    if (this.#failed) return;
    const turn = this.#turn;
    const quietFor = performance.now() - this.#lastCommit;
    if (turn.entries.size === 0) {
      // Only repeated batches, whose answers are stored already.
      for (const { answer } of turn.callers.splice(0)) answer();
      turn.knownBatches.clear();
    } else if (turn.callers.length > 0 || turn.results.size > 0 || quietFor >= quietTicksMs) {
      this.#turn = new Turn(this.#parts, this.#spareWriter, this.#pace);
      this.#spareWriter = turn.entries;
      this.#committing = this.#commit(turn);
    }
  }

  async #commit(turn: Turn): Promise<void> {
    const { ledger, feed, recent, checkpointer, onCommit } = this.#parts;
    const started = performance.now();
    const entries = turn.entries.take();
    const results = turn.results.finish();
    try {
      await ledger.commit({ entries, results, batches: turn.newBatches });
      this.#lastCommit = performance.now();
      checkpointer.logBytes += entries.length;
      feed.publish(results);
      for (const entry of turn.events) recent.add(entry);
      for (const { answer } of turn.callers) answer();
      onCommit((this.#lastCommit - started) / 1000);
    } catch (error) {
      for (const { reject } of turn.callers) reject(notStored());
      this.#fail(error);
    }
    this.#committing = undefined;
    this.wake();
  }

  #fail(error: unknown): void {
    this.#ended = this.#failed = true;
    this.#parts.onFailure(error);
    const waiting = [...this.#turn.callers.splice(0), ...this.#taken.splice(0), ...this.#queue.splice(0)];
    for (const { reject } of waiting) reject(notStored());
  }
}

function notStored(): Refusal {
  return unavailable("The service cannot write to its database just now. Send the request again.");
}
