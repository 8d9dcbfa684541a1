import type { EventData, Result, RuleChange } from "@weir/engine";
import { weigh } from "@weir/events";
import { IdleClock, type InputReport, type Runtime, WaitingEvents } from "@weir/runtime";
import { type Command, type EventsEntry, NO_TIME, NOT_TAKEN, type Progress } from "./entries.ts";
import { restoreEvent, type SavedEvent, saveEvent } from "./saved-event.ts";
import type { MatchSettings, SavedState, Totals } from "./saved-state.ts";

const TOTAL_OF = { match: "matches", timeout: "timeouts", late: "late", error: "errors" } as const;
const BYTES_BESIDE_EVENT = 64;

export const waitingSize = (event: EventData): number => weigh(event) + BYTES_BESIDE_EVENT;

/** Takes the results of some work, and says when that work must pause. */
export interface Sink {
  add(result: Result): void;
  mustPause(): boolean;
}

/** How far a batch has come, and what became of its events. */
export class BatchOutcome {
  next = 0;
  accepted = 0;
  late = 0;
  waiting = 0;
  /** The time of the oldest event that was not late. */
  oldest = Number.POSITIVE_INFINITY;
  readonly timeless: number[] = [];
}

/** A move of time that the clock has decided. */
export interface Tick {
  /** The waiting events up to this time go on. */
  time: number;
  /** Whether deadlines up to it then fire. */
  idle: boolean;
}

/** The runtime and what the service adds to it. Reads no clock: the same entries give the same state and results. */
export class Matcher {
  readonly settings: MatchSettings;
  readonly runtime: Runtime;
  readonly idleClock: IdleClock;
  readonly waiting = new WaitingEvents<EventData>();
  readonly totals: Totals;
  revision: number | undefined;
  /** The wall time up to which events were let through. */
  horizon: number;
  /** The number of the last result. */
  results: number;
  /** Events that went to the engine at once and in time, since this object was made. */
  timely = 0;
  /** Set once the log is replayed, so that no late event is told twice. */
  report: InputReport | undefined;
  /** Waiting events that went on since the last event, tick or `takeProgress`. */
  #released = 0;
  /** The time that the runtime has taken some steps towards since then, or NaN. */
  #stepsTime = Number.NaN;
  #stepsIdle = false;

  constructor(saved: SavedState, runtime: Runtime, idleTimeout: number | undefined) {
    this.settings = { settings: saved.settings, outputBytes: saved.outputBytes };
    this.runtime = runtime;
    this.idleClock = new IdleClock(idleTimeout, saved.senderDelay);
    this.totals = { ...saved.totals };
    this.revision = saved.revision;
    this.horizon = saved.horizon;
    this.results = saved.results;
    for (const [event, time] of saved.waiting) this.#hold(restoreEvent(event), time);
  }

  get engine(): Runtime["engine"] {
    return this.runtime.engine;
  }

  /** Events that wait, for the clock or for `lateness` to pass. */
  get pending(): number {
    return this.waiting.count + this.engine.counters().buffered;
  }

  /** Shares only events and documents with the running state, and those never change. */
  save(): { state: SavedState; pieces: IterableIterator<string> } {
    const { revision, horizon, results } = this;
    const { saved, pieces } = this.runtime.save();
    const waiting = this.waiting
      .inOrder()
      .map(({ item, time }): [SavedEvent, number] => [saveEvent(item), time]);
    const own = {
      revision,
      horizon,
      results,
      totals: { ...this.totals },
      senderDelay: this.idleClock.save(),
    };
    return { state: { ...this.settings, ...saved, ...own, waiting }, pieces };
  }

  /** Goes on with a batch until the event at `end`. Returns false if the sink made it pause before that. */
  applyEvents(entry: EventsEntry, outcome: BatchOutcome, sink: Sink, end = entry.values.length): boolean {
    const { values, times, holdAfter } = entry;
    for (; outcome.next < end; outcome.next++) {
      const time = times[outcome.next] as number;
      if (time === NOT_TAKEN) continue;
      if (sink.mustPause()) return false;
      const event = values[outcome.next] as EventData;
      if (time > holdAfter) {
        this.#hold(event, time);
        outcome.waiting++;
      } else if (time === NO_TIME) {
        const results = this.#emit(this.runtime.push(event), sink);
        if (results.some(isMissingTime)) outcome.timeless.push(outcome.next);
      } else {
        while (this.#stepToward(time, false, sink)) if (sink.mustPause()) return false;
        this.#forgetProgress();
        this.#offer(event, time, outcome, sink);
      }
      outcome.accepted++;
    }
    return true;
  }

  finishEvents({ values, holdAfter, live }: EventsEntry, outcome: BatchOutcome): void {
    this.horizon = Math.max(this.horizon, holdAfter);
    this.totals.events += outcome.accepted;
    this.totals.rejected += values.length - outcome.accepted;
    if (live && Number.isFinite(outcome.oldest)) this.idleClock.learn(outcome.oldest, holdAfter);
  }

  /** Stops early if the sink asks for a pause, and leaves the rest to the next tick. */
  tick({ time, idle }: Tick, sink: Sink): { progress: Progress; finished: boolean } {
    let finished = true;
    while (finished && (idle || this.waiting.earliest <= time) && this.#stepToward(time, idle, sink))
      finished = !sink.mustPause();
    if (finished && idle) this.#idleTo(time, sink);
    if (finished) this.horizon = Math.max(this.horizon, time);
    return { progress: this.takeProgress(), finished };
  }

  /** The entry that repeats what was done towards a tick or an event that has not been reached. */
  takeProgress(): Progress {
    const { runtime, engine, horizon, results } = this;
    const progress: Progress = { kind: "progress", released: this.#released, horizon };
    if (runtime.time > engine.watermark) progress.idledTo = runtime.time;
    if (!Number.isNaN(this.#stepsTime)) {
      const { buffered } = engine.counters();
      progress.partway = { time: this.#stepsTime, idle: this.#stepsIdle, buffered, results };
    }
    this.#forgetProgress();
    return progress;
  }

  /** Throws `InvalidRulesError`, and changes nothing, if the engine refuses the rules. */
  apply(command: Command): RuleChange[] {
    const { runtime } = this;
    if (command.kind === "rules") {
      const changes = runtime.changeRules(command);
      this.revision = command.revision;
      return changes;
    }
    if (command.kind === "quarantine") runtime.quarantine(command.order);
    else if (command.kind === "lift") runtime.lift(command.id);
    else {
      runtime.rewindTo(command.time);
      this.horizon = Math.min(this.horizon, command.time);
    }
    return [];
  }

  /** Does again what `takeProgress` described, and yields after each step. */
  *repeat({ released, horizon, idledTo, partway }: Progress, sink: Sink): Generator<void> {
    const { runtime, engine, waiting } = this;
    for (this.#released = 0; this.#released < released && waiting.count > 0; yield)
      this.#stepToward(waiting.earliest, false, sink);
    if (idledTo !== undefined && idledTo > runtime.time) {
      while (this.#stepRuntime(idledTo, true, sink)) yield;
      this.#idleTo(idledTo, sink);
    }
    if (partway) {
      const isThere = () => this.results >= partway.results && engine.counters().buffered <= partway.buffered;
      while (!isThere() && this.#stepRuntime(partway.time, partway.idle, sink)) yield;
    }
    this.horizon = horizon;
    this.#forgetProgress();
  }

  /** In the first release, the idle clock moved the watermark. */
  repeatFirstReleaseTick(time: number, advance: boolean, sink: Sink): void {
    while (this.waiting.earliest <= time) this.#releaseEarliest(sink);
    if (advance) this.#emit(this.runtime.advanceTo(time), sink);
    this.horizon = Math.max(this.horizon, time);
  }

  /** Takes the runtime's next step before `time`, or lets the next waiting event go on. False if neither is left. */
  #stepToward(time: number, idle: boolean, sink: Sink): boolean {
    const { earliest } = this.waiting;
    if (earliest > time) return this.#stepRuntime(time, idle, sink);
    if (!this.#stepRuntime(earliest, false, sink)) this.#releaseEarliest(sink);
    return true;
  }

  #stepRuntime(time: number, idle: boolean, sink: Sink): boolean {
    const results = this.runtime.stepToward(time, idle);
    if (!results) return false;
    this.#stepsTime = time;
    this.#stepsIdle = idle;
    this.#emit(results, sink);
    return true;
  }

  #releaseEarliest(sink: Sink): void {
    const { item, time } = this.waiting.shift();
    this.#released++;
    this.#stepsTime = Number.NaN;
    this.#emit(this.runtime.pushAt(item, time), sink);
  }

  #idleTo(time: number, sink: Sink): void {
    this.#stepsTime = Number.NaN;
    this.#emit(this.runtime.idleTo(time), sink);
  }

  #forgetProgress(): void {
    this.#released = 0;
    this.#stepsTime = Number.NaN;
  }

  #offer(event: EventData, time: number, outcome: BatchOutcome, sink: Sink): void {
    const timely = time >= this.engine.watermark;
    const results = this.#emit(this.runtime.pushAt(event, time), sink);
    if (timely) {
      this.timely++;
      if (time < outcome.oldest) outcome.oldest = time;
    } else if (results.some(({ type }) => type === "late")) outcome.late++;
  }

  #hold(event: EventData, time: number): void {
    this.waiting.add(event, time, waitingSize(event));
  }

  #emit(results: Result[], sink: Sink): Result[] {
    for (let at = 0; at < results.length; at++) {
      const result = results[at] as Result;
      this.totals[TOTAL_OF[result.type]]++;
      this.results++;
      if (result.type === "late") this.report?.late(result.lateBy);
      sink.add(result);
    }
    return results;
  }
}

function isMissingTime(result: Result): boolean {
  return result.type === "error" && result.code === "missing-time";
}
