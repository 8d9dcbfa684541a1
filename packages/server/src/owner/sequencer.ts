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
import { InvalidRulesError } from "@weir/rule-schema";
import type { QuarantineOrder } from "@weir/runtime";
import type { Receipt } from "../http/schemas/events.ts";
import type { Admission, Admitted } from "../ingest/admit.ts";
import type { BodyText } from "../ingest/body-text.ts";
import type { RecentEvents } from "../ingest/recent-events.ts";
import { type Command, EntryWriter, type EventsEntry, NOT_TAKEN } from "../matching/entries.ts";
import { BatchOutcome, type Matcher } from "../matching/matcher.ts";
import { Pace } from "../matching/pace.ts";
import type { Ticker } from "../matching/ticker.ts";
import { Refusal, unavailable } from "../refusal.ts";
import type { ResultFeed } from "../results/feed.ts";
import type { Ledger } from "../state/ledger.ts";
import type { Checkpointer } from "./checkpointer.ts";
import { Turn } from "./turn.ts";

const TURN_JOBS = 1000;
/** Ticks that release nothing are committed this seldom. A crash then only sets event time back a little. */
const QUIET_TICKS_MS = 5000;
/** After this long in one turn, changes of rules no longer wait for it. */
const LONG_WORK_MS = 250;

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
  checkpointer: Checkpointer;
  /** Aborts when nothing more can be committed. */
  failed: AbortSignal;
  onCommit(seconds: number): void;
  onQuarantine(order: QuarantineOrder): void;
  onFailure(error: unknown): void;
}

interface Caller<Answer> {
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** `start` is the time at which the batch starts, or NaN if it keeps its place. */
type EventsJob = EventsRequest & Caller<Acknowledgement> & { start: number };
type CommandJob = Caller<RuleChange[]> & { command: Command };
type Job = EventsJob | CommandJob;

/** Where a command is logged: after the entries so far, or in the middle of a batch. */
type Recorder = (command: Command) => void;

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
    this.#turn = new Turn(parts.matcher, new EntryWriter(), this.#pace);
  }

  takeEvents(request: EventsRequest): Promise<Acknowledgement> {
    const start = this.#parts.admission.startOf(request.body);
    return new Promise((resolve, reject) => this.#submit({ ...request, start, resolve, reject }));
  }

  /** Resolves to what the command did to each rule. */
  command(command: Command): Promise<RuleChange[]> {
    return new Promise((resolve, reject) => this.#submit({ command, resolve, reject }));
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
    this.#tick();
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
    if (this.#taken.every((job) => "start" in job && Number.isFinite(job.start)))
      (this.#taken as EventsJob[]).sort((a, b) => a.start - b.start);
    await this.#learnKeys(this.#taken.flatMap((job) => ("body" in job && job.idempotency?.key) || []));
    this.#takenAt = performance.now();
    const turn = this.#turn;
    const append: Recorder = (command) => turn.entries.add(command);
    while (this.#taken.length > 0 && !turn.isLarge) {
      const job = this.#taken[0] as Job;
      if ("command" in job) this.#applyCommand(job, append);
      else if (!(await this.#applyEvents(job))) break;
      this.#taken.shift();
      this.#review(append);
    }
    // These go first next time, however early the batches that have come since.
    const left = this.#taken.splice(0).map((job) => ("start" in job ? { ...job, start: Number.NaN } : job));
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

  #applyCommand({ command: asked, resolve, reject }: CommandJob, record: Recorder): void {
    const { matcher } = this.#parts;
    try {
      const command = asked.kind === "rules" ? matcher.runtime.shorten(asked) : asked;
      const changes = matcher.apply(command);
      record(command);
      const answer = () => resolve(changes);
      this.#turn.callers.push({ answer, reject });
      if (command.kind === "rules") this.#turn.ruleAnswers.push(answer);
    } catch (error) {
      // This is thrown before anything changes. After any other error, the matcher cannot be trusted.
      if (!(error instanceof InvalidRulesError)) throw error;
      reject(error);
    }
  }

  /** Returns false if the job must come again in the next turn. */
  async #applyEvents({ body, idempotency, resolve, reject }: EventsJob): Promise<boolean> {
    const { admission, matcher, ticker } = this.#parts;
    const turn = this.#turn;
    const answerWith = (receipt: Receipt, replayed: boolean) =>
      turn.callers.push({ answer: () => resolve({ receipt, replayed }), reject });
    let admitted: Admitted;
    try {
      const known = idempotency && turn.knownBatches.get(idempotency.key);
      if (known && known.fingerprint !== idempotency.fingerprint) throw keyReused();
      if (known) {
        answerWith(JSON.parse(known.receipt), true);
        return true;
      }
      admitted = admission.admit(body, ticker.catchingUp);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reject(error);
      return true;
    }

    const { entry } = admitted;
    const outcome = new BatchOutcome();
    const cutOff = matcher.applyEvents(entry, outcome, turn) ? [] : await this.#goOn(entry, outcome);
    if (outcome.accepted === 0 && cutOff.length > 0) {
      // What was due before the first event has filled the turn, which is no fault of the sender.
      for (const interruption of entry.interruptions ?? []) turn.entries.add(interruption.entry);
      return false;
    }
    matcher.finishEvents(entry, outcome);
    turn.entries.add(entry);
    turn.events.push({ ...entry, values: [] });
    const receipt = admitted.receiptFor(outcome, cutOff);
    if (idempotency && receipt.accepted > 0) {
      const { key, fingerprint } = idempotency;
      const batch = { batch_key: key, fingerprint, receipt: JSON.stringify(receipt) };
      turn.knownBatches.set(key, batch);
      turn.newBatches.push(batch);
    }
    answerWith(receipt, false);
    return true;
  }

  /** Takes a batch that has paused to its end. Returns the positions of the events that found the turn full. */
  async #goOn(entry: EventsEntry, outcome: BatchOutcome): Promise<number[]> {
    const { matcher, failed } = this.#parts;
    const turn = this.#turn;
    const noteProgress = () => {
      entry.interruptions ??= [];
      entry.interruptions.push({ before: outcome.next, entry: matcher.takeProgress() });
    };
    const interrupt: Recorder = (command) => {
      noteProgress();
      entry.interruptions?.push({ before: outcome.next, entry: command });
    };
    do {
      this.#review(interrupt);
      if (turn.results.full) {
        noteProgress();
        return cutOffFrom(outcome.next, entry);
      }
      if (this.#pace.sliceIsOver) await this.#pace.breathe();
      failed.throwIfAborted();
      if (performance.now() - this.#takenAt > LONG_WORK_MS) this.#changeRulesAtOnce(interrupt);
    } while (!matcher.applyEvents(entry, outcome, turn));
    return [];
  }

  /** The rule store holds these changes, so a crash cannot lose them, and their answers need no commit. */
  #changeRulesAtOnce(record: Recorder): void {
    for (const jobs of [this.#taken, this.#queue]) {
      const at = jobs.findIndex((job) => "command" in job && job.command.kind === "rules");
      if (at < 0) continue;
      this.#applyCommand(jobs[at] as CommandJob, record);
      jobs.splice(at, 1);
    }
    for (const answer of this.#turn.ruleAnswers.splice(0)) answer();
  }

  #review(record: Recorder): void {
    const { matcher, onQuarantine } = this.#parts;
    if (!matcher.runtime.suspicious) return;
    for (const order of matcher.runtime.review(Date.now())) {
      const command = { kind: "quarantine", order } as const;
      record(command);
      matcher.apply(command);
      this.#turn.callers.push({ answer: () => onQuarantine(order), reject() {} });
    }
  }

  #tick(): void {
    const { matcher, ticker } = this.#parts;
    const turn = this.#turn;
    const tick = ticker.next();
    if (!tick || turn.isLarge) return;
    const { progress, finished } = matcher.tick(tick, turn);
    turn.entries.add(progress);
    this.#review((command) => turn.entries.add(command));
    if (!finished) this.#woken = true;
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
      this.#turn = new Turn(this.#parts.matcher, this.#spareWriter, this.#pace);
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

function cutOffFrom(first: number, { times }: EventsEntry): number[] {
  const cutOff = [...times.keys()].filter((index) => index >= first && times[index] !== NOT_TAKEN);
  times.fill(NOT_TAKEN, first);
  return cutOff;
}

function keyReused(): Refusal {
  return new Refusal(422, "idempotency-key-reused", "This Idempotency-Key came before with another body.");
}

function notStored(): Refusal {
  return unavailable("The service cannot write to its database just now. Send the request again.");
}
