import type { Result, RuleChange } from "@weir/engine";
import { InvalidRulesError } from "@weir/rule-schema";
import type { QuarantineOrder } from "@weir/runtime";
import type { Receipt } from "../http/schemas/events.ts";
import type { Admission, Admitted } from "../ingest/admit.ts";
import type { BodyText } from "../ingest/body-text.ts";
import { type Command, type EntryWriter, type EventsEntry, NOT_TAKEN } from "../matching/entries.ts";
import { BatchOutcome, type Matcher, type Sink } from "../matching/matcher.ts";
import type { Pace } from "../matching/pace.ts";
import type { Ticker } from "../matching/ticker.ts";
import { Refusal } from "../refusal.ts";
import { ResultBlocks } from "../results/blocks.ts";
import type { KeptBatch } from "../state/ledger.ts";

/** A turn takes no further request once it has this much to write. */
const TURN_BYTES = 2 ** 23;

export interface EventsRequest {
  body: BodyText;
  idempotency?: { key: string; fingerprint: string };
}

export interface Acknowledgement {
  receipt: Receipt;
  replayed: boolean;
}

interface Caller<Answer> {
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

export type EventsJob = EventsRequest & Caller<Acknowledgement>;
export type CommandJob = Caller<RuleChange[]> & { command: Command };

export interface TurnParts {
  matcher: Matcher;
  admission: Admission;
  ticker: Ticker;
  /** Called once the quarantine is committed. */
  onQuarantine(order: QuarantineOrder): void;
}

/** Applies requests, commands and ticks to the matcher, and gathers what one commit must then write. */
export class Turn implements Sink {
  readonly entries: EntryWriter;
  readonly results: ResultBlocks;
  readonly events: EventsEntry[] = [];
  readonly knownBatches = new Map<string, KeptBatch>();
  readonly newBatches: KeptBatch[] = [];
  /** Those who wait for the commit. */
  readonly callers: { answer(): void; reject(error: unknown): void }[] = [];
  readonly #ruleAnswers: (() => void)[] = [];
  readonly #parts: TurnParts;
  readonly #pace: Pace;
  /** The batch that has paused, if any. */
  #paused: { entry: EventsEntry; outcome: BatchOutcome } | undefined;

  constructor(parts: TurnParts, entries: EntryWriter, pace: Pace) {
    this.entries = entries;
    this.results = new ResultBlocks(parts.matcher.results);
    this.#parts = parts;
    this.#pace = pace;
  }

  get isLarge(): boolean {
    return this.entries.size + this.results.size > TURN_BYTES;
  }

  add(result: Result): void {
    this.results.add(result);
  }

  mustPause(): boolean {
    return this.results.full || this.#pace.sliceIsOver || this.#parts.matcher.runtime.suspicious;
  }

  applyCommand({ command: asked, resolve, reject }: CommandJob): void {
    const { matcher } = this.#parts;
    try {
      const command = asked.kind === "rules" ? matcher.runtime.shorten(asked) : asked;
      const changes = matcher.apply(command);
      this.#record(command);
      const answer = () => resolve(changes);
      this.callers.push({ answer, reject });
      if (command.kind === "rules") this.#ruleAnswers.push(answer);
    } catch (error) {
      // This is thrown before anything changes. After any other error, the matcher cannot be trusted.
      if (!(error instanceof InvalidRulesError)) throw error;
      reject(error);
    }
  }

  /** The rule store holds these changes, so a crash cannot lose them, and long work need not hold them back. */
  answerRuleChanges(): void {
    for (const answer of this.#ruleAnswers.splice(0)) answer();
  }

  /** `betweenSlices` may apply commands. Resolves to false if the job must come again in the next turn. */
  async applyEvents(job: EventsJob, betweenSlices: () => void): Promise<boolean> {
    const { matcher } = this.#parts;
    const admitted = this.#admit(job);
    if (!admitted) return true;
    const { entry } = admitted;
    const outcome = new BatchOutcome();
    const finished = matcher.applyEvents(entry, outcome, this);
    const cutOff = finished ? [] : await this.#goOn(entry, outcome, betweenSlices);
    // What was due before the first event has filled the turn, which is no fault of the sender.
    const postponed = outcome.accepted === 0 && cutOff.length > 0;
    if (postponed) for (const interruption of entry.interruptions ?? []) this.entries.add(interruption.entry);
    else {
      matcher.finishEvents(entry, outcome);
      this.entries.add(entry);
      this.events.push({ ...entry, values: [] });
      this.#acknowledge(job, admitted.receiptFor(outcome, cutOff));
    }
    this.#review();
    return !postponed;
  }

  /** Lets the clock move time. Returns false if that left work for the next turn. */
  tick(): boolean {
    const { matcher, ticker } = this.#parts;
    const tick = ticker.next();
    if (!tick || this.isLarge) return true;
    const { progress, finished } = matcher.tick(tick, this);
    this.entries.add(progress);
    this.#review();
    return finished;
  }

  /** Undefined if the request needs no matching, since it is refused or came before. */
  #admit({ body, idempotency, resolve, reject }: EventsJob): Admitted | undefined {
    const { admission, ticker } = this.#parts;
    const known = idempotency && this.knownBatches.get(idempotency.key);
    try {
      if (!known) return admission.admit(body, ticker.catchingUp);
      if (known.fingerprint !== idempotency.fingerprint) throw keyReused();
      const receipt = JSON.parse(known.receipt);
      this.callers.push({ answer: () => resolve({ receipt, replayed: true }), reject });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reject(error);
    }
    return undefined;
  }

  #acknowledge({ idempotency, resolve, reject }: EventsJob, receipt: Receipt): void {
    this.callers.push({ answer: () => resolve({ receipt, replayed: false }), reject });
    if (!idempotency || receipt.accepted === 0) return;
    const { key, fingerprint } = idempotency;
    const batch = { batch_key: key, fingerprint, receipt: JSON.stringify(receipt) };
    this.knownBatches.set(key, batch);
    this.newBatches.push(batch);
  }

  /** Takes a batch that has paused to its end. Returns the positions of the events that found the turn full. */
  async #goOn(entry: EventsEntry, outcome: BatchOutcome, betweenSlices: () => void): Promise<number[]> {
    this.#paused = { entry, outcome };
    try {
      do {
        this.#review();
        if (this.results.full) {
          this.#interrupt();
          return cutOffFrom(outcome.next, entry);
        }
        if (this.#pace.sliceIsOver) await this.#pace.breathe();
        betweenSlices();
      } while (!this.#parts.matcher.applyEvents(entry, outcome, this));
      return [];
    } finally {
      this.#paused = undefined;
    }
  }

  #review(): void {
    const { matcher, onQuarantine } = this.#parts;
    if (!matcher.runtime.suspicious) return;
    for (const order of matcher.runtime.review(Date.now())) {
      const command = { kind: "quarantine", order } as const;
      this.#record(command);
      matcher.apply(command);
      this.callers.push({ answer: () => onQuarantine(order), reject() {} });
    }
  }

  #record(command: Command): void {
    if (this.#paused) this.#interrupt(command);
    else this.entries.add(command);
  }

  /** Notes in the paused batch how far time had moved towards its next event, and what happened then. */
  #interrupt(...commands: Command[]): void {
    if (!this.#paused) return;
    const { entry, outcome } = this.#paused;
    entry.interruptions ??= [];
    for (const happening of [this.#parts.matcher.takeProgress(), ...commands])
      entry.interruptions.push({ before: outcome.next, entry: happening });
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
