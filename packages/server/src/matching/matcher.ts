import type { HostFunctions } from "@weir/conditions";
import {
  createEngine,
  type Engine,
  type EventData,
  type Result,
  type RuleChange,
  type Snapshot,
} from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import type { EngineSettings } from "../settings.ts";
import { type EventsEntry, NO_TIME, NOT_TAKEN, type RulesEntry, type TickEntry } from "./entries.ts";
import { restoreEvent, type SavedEvent, saveEvent } from "./saved-event.ts";
import { WaitingEvents } from "./waiting-events.ts";

export const NO_TOTALS = { events: 0, rejected: 0, late: 0, errors: 0, matches: 0, timeouts: 0 };
const TOTAL_OF = { match: "matches", timeout: "timeouts", late: "late", error: "errors" } as const;

export interface ResultSink {
  add(result: Result): void;
  /** No further event of the request may be offered. */
  readonly full: boolean;
}

/** A checkpoint. */
export interface SavedState {
  settings: EngineSettings;
  rules: RuleDocument[];
  /** The last change of the rule store that was applied. */
  revision?: number;
  horizon: number;
  results: number;
  totals: typeof NO_TOTALS;
  waiting: [SavedEvent, number][];
  snapshot?: Snapshot;
}

export function emptyState(settings: EngineSettings): SavedState {
  return { settings, rules: [], horizon: 0, results: 0, totals: NO_TOTALS, waiting: [] };
}

/** The engine and what the service adds to it. Reads no clock: the same entries give the same state and results. */
export class Matcher {
  readonly settings: EngineSettings;
  readonly engine: Engine;
  readonly rules: Map<string, RuleDocument>;
  readonly waiting = new WaitingEvents();
  readonly totals: typeof NO_TOTALS;
  revision: number | undefined;
  /** The wall time up to which events were let through. */
  horizon: number;
  /** The number of the last result. */
  results: number;
  /** Events that went to the engine at once and in time, since this object was made. */
  timely = 0;

  constructor(saved: SavedState, functions: HostFunctions | undefined) {
    const { settings, rules, snapshot } = saved;
    this.settings = settings;
    this.engine = createEngine({ ...settings, functions, rules, snapshot });
    this.rules = new Map(rules.map((rule) => [rule.id, rule]));
    this.totals = { ...saved.totals };
    this.revision = saved.revision;
    this.horizon = saved.horizon;
    this.results = saved.results;
    for (const [event, time] of saved.waiting) this.waiting.add(restoreEvent(event), time);
  }

  /** Events that wait, for the clock or for `lateness` to pass. */
  get pending(): number {
    return this.waiting.count + this.engine.counters().buffered;
  }

  /** Shares only events and documents with the running state, and those never change. */
  save(): SavedState {
    const { settings, revision, horizon, results, engine } = this;
    const rules = engine.ruleIds().flatMap((id) => this.rules.get(id) ?? []);
    const waiting = this.waiting
      .inOrder()
      .map(([event, time]): [SavedEvent, number] => [saveEvent(event), time]);
    return {
      settings,
      rules,
      revision,
      horizon,
      results,
      totals: { ...this.totals },
      waiting,
      snapshot: engine.snapshot(),
    };
  }

  /** Once `sink` is full, the remaining events are marked as not taken in `entry`, and listed in `cutOff`. */
  applyEvents({ values, times, holdAfter }: EventsEntry, sink: ResultSink) {
    const outcome = { accepted: 0, late: 0, waiting: 0, timeless: [] as number[], cutOff: [] as number[] };
    for (let index = 0; index < values.length; index++) {
      const time = times[index] as number;
      if (time === NOT_TAKEN) continue;
      if (sink.full) {
        times[index] = NOT_TAKEN;
        outcome.cutOff.push(index);
        continue;
      }
      const event = values[index] as EventData;
      outcome.accepted++;
      if (time > holdAfter) {
        this.waiting.add(event, time);
        outcome.waiting++;
      } else if (time === NO_TIME) {
        const results = this.#emit(this.engine.push(event), sink);
        if (results.some((result) => result.type === "error" && result.code === "missing-time")) {
          outcome.timeless.push(index);
        }
      } else {
        this.#release(time, sink);
        const results = this.#emit(this.engine.pushAt(event, time), sink);
        if (results[0]?.type === "late") outcome.late++;
        else this.timely++;
      }
    }
    this.horizon = Math.max(this.horizon, holdAfter);
    this.totals.events += outcome.accepted;
    this.totals.rejected += values.length - outcome.accepted;
    return outcome;
  }

  applyTick({ time, advance }: TickEntry, sink: ResultSink): void {
    this.#release(time, sink);
    if (advance) this.#emit(this.engine.advanceTo(time), sink);
    this.horizon = Math.max(this.horizon, time);
  }

  /** Throws `InvalidRulesError`, and changes nothing, if the engine refuses the rules. */
  applyRules({ set, remove, drain, revision }: RulesEntry): RuleChange[] {
    const changes = this.engine.changeRules({ set, remove, drain });
    for (const id of remove) this.rules.delete(id);
    for (const rule of set) this.rules.set(rule.id, rule);
    this.revision = revision;
    return changes;
  }

  #release(upTo: number, sink: ResultSink): void {
    while (this.waiting.earliest <= upTo) {
      const { event, time } = this.waiting.shift();
      this.#emit(this.engine.pushAt(event, time), sink);
    }
  }

  #emit(results: Result[], sink: ResultSink): Result[] {
    for (let at = 0; at < results.length; at++) {
      const result = results[at] as Result;
      this.totals[TOTAL_OF[result.type]]++;
      this.results++;
      sink.add(result);
    }
    return results;
  }
}
