/** Tells a tracer what the engine decides. It only watches: without a tracer there is none, and no cost but a null check. */
import { type Expression, explainFailure, type Failure } from "@weir/conditions";
import type { Transition } from "../program/automaton.ts";
import type { EventData } from "../results.ts";
import { type Arena, NONE } from "../state/arena.ts";
import {
  type Lane,
  RUN_TAKEN,
  type Run,
  TAKEN_PARENT,
  TAKEN_STEP,
  TAKEN_TIME,
  type Taken,
} from "../state/records.ts";
import { annotate, firstArrival, lengthOf, notesOf } from "../state/taken.ts";
import type { EndReason, TraceDetail, TracedPartial, Tracer } from "../trace.ts";
import type { Channel } from "./channel.ts";
import type { Context } from "./context.ts";
import type { Cursor } from "./cursor.ts";
import { eventsByStep, setOwn } from "./events-by-step.ts";
import type { Rule } from "./rule.ts";
import { freeSteps } from "./verdict.ts";

export type Cause = Pick<
  Extract<TraceDetail, { type: "ended" }>,
  "step" | "event" | "forbiddenBy" | "failures"
>;

/** A node's events outside the arena, since a tracer may ask for them after the partial match has gone. */
interface Traced {
  readonly before: Traced | null;
  /** The `id` of the partial match that it grew from, at its first event. */
  readonly startId: number;
  readonly own: readonly [step: string, events: EventData[]][];
  readonly partial: TracedPartial;
}

function eventsOf(last: Traced): Record<string, EventData[]> {
  const chain: Traced[] = [];
  for (let traced: Traced | null = last; traced !== null; traced = traced.before) chain.push(traced);
  const events: Record<string, EventData[]> = {};
  for (const [step, own] of chain.reverse().flatMap((traced) => traced.own)) {
    if (!Object.hasOwn(events, step)) setOwn(events, step, []);
    for (const event of own) events[step]?.push(event);
  }
  return events;
}

export class Tracing {
  private readonly tracer: Tracer;
  private readonly context: Context;
  private readonly arena: Arena;
  private lastId = 0;
  /** By slot: why the current event fails a condition of the current rule that reads no step. */
  private readonly failuresOfEvent = new Map<number, Failure[]>();

  constructor(context: Context, tracer: Tracer) {
    this.arena = context.store;
    this.tracer = tracer;
    this.context = context;
  }

  /** The index skips whatever an event cannot change, so the refusals are gathered here beforehand. */
  offered(channel: Channel<Rule>, cursor: Cursor, timed: boolean): void {
    const event = cursor.event as EventData;
    for (const rule of channel.rules) {
      if (!timed && !rule.timeless) continue;
      const key = rule.space.hasKey ? rule.space.key : undefined;
      if (rule.filter !== null && !rule.filter.passes(cursor)) {
        const failures = this.failures(rule, rule.program.filter, cursor, NONE);
        this.emit(rule, key, cursor.time, { type: "filtered", event, failures });
      } else if (key === undefined) {
        this.emit(rule, key, cursor.time, { type: "keyless", event });
      } else {
        this.emit(rule, key, cursor.time, { type: "offered", event });
        const lane = rule.space.find(rule);
        this.failuresOfEvent.clear();
        for (const run of lane === NONE ? [] : this.runsToAsk(rule, lane))
          this.refusals(rule, key, rule.transitionOf(run), cursor, this.arena.get(run, RUN_TAKEN));
        if (rule.starts)
          for (const transition of rule.automaton.start) this.refusals(rule, key, transition, cursor, NONE);
      }
    }
  }

  took(rule: Rule, key: string, taken: Taken): void {
    const { arena } = this;
    if (notesOf(arena, taken)?.traced) return;
    const parent = arena.get(taken, TAKEN_PARENT);
    const from = parent === NONE ? {} : { from: this.partialOf(rule, parent) };
    const partial = this.partialOf(rule, taken);
    const event = arena.getValue<EventData>(taken);
    this.emit(rule, key, arena.getFloat(taken, TAKEN_TIME), {
      type: "took",
      event,
      step: partial.lastStep,
      partial,
      ...from,
    });
  }

  cause(cursor: Cursor, forbiddenBy: string | null): Cause {
    return { event: cursor.event as EventData, ...(forbiddenBy !== null && { forbiddenBy }) };
  }

  runEnded(rule: Rule, lane: Lane, time: number, run: Run, reason: EndReason, cause?: Cause): void {
    const { arena } = this;
    const transition = rule.transitionOf(run);
    const taken = arena.get(run, RUN_TAKEN);
    const step = freeSteps(arena, transition, taken)[0] ?? transition.notNext[0] ?? transition.forbidden[0];
    this.ended(rule, arena.getValue(lane), time, taken, reason, {
      ...(step && { step: step.name }),
      ...cause,
    });
  }

  ended(rule: Rule, key: string, time: number, taken: Taken, reason: EndReason, cause?: Cause): void {
    this.emit(rule, key, time, { type: "ended", reason, partial: this.partialOf(rule, taken), ...cause });
  }

  failedHaving(rule: Rule, key: string, time: number, taken: Taken, cursor: Cursor): void {
    const failures = this.failures(rule, rule.program.having, cursor, taken);
    this.ended(rule, key, time, taken, "having", { failures });
  }

  matched(rule: Rule, key: string, time: number, taken: Taken): void {
    this.emit(rule, key, time, { type: "matched", partial: this.partialOf(rule, taken) });
  }

  /**
   * A loop leaves a run of every length behind it. Where the step that they wait at reads no earlier event, they all
   * get the same answer, so only the longest of each start is asked.
   */
  private runsToAsk(rule: Rule, lane: Lane): Run[] {
    const { arena } = this;
    const asked: Run[] = [];
    const longest = new Map<Transition, Map<number, number>>();
    for (const run of rule.runsIn(lane)) {
      const transition = rule.transitionOf(run);
      const steps = transition.target?.steps ?? [];
      if (steps.length !== 1 || steps[0]?.check.readsSteps) {
        asked.push(run);
        continue;
      }
      const taken = arena.get(run, RUN_TAKEN);
      const { startId } = this.tracedOf(rule, taken);
      const places = longest.get(transition) ?? new Map<number, number>();
      const place = places.get(startId) ?? asked.length;
      longest.set(transition, places.set(startId, place));
      const rival = asked[place];
      if (rival === undefined || lengthOf(arena, taken) >= lengthOf(arena, arena.get(rival, RUN_TAKEN)))
        asked[place] = run;
    }
    return asked;
  }

  private refusals(rule: Rule, key: string, transition: Transition, cursor: Cursor, taken: Taken): void {
    const steps = freeSteps(this.arena, transition, taken);
    if (steps.some(({ check }) => rule.passes(check, cursor, taken))) return;
    for (const { name, check } of steps) {
      const failures =
        this.failuresOfEvent.get(check.slot) ??
        this.failures(rule, rule.program.conditions[check.slot]?.whole, cursor, taken);
      if (!check.readsSteps) this.failuresOfEvent.set(check.slot, failures);
      const partial = taken ? { partial: this.partialOf(rule, taken) } : {};
      this.emit(rule, key, cursor.time, {
        type: "refused",
        event: cursor.event as EventData,
        step: name,
        failures,
        ...partial,
      });
    }
  }

  private failures(rule: Rule, condition: Expression | undefined, cursor: Cursor, taken: Taken): Failure[] {
    const { functions, shared } = this.context;
    cursor.node = taken;
    try {
      return condition ? explainFailure(condition, cursor, { history: rule.history, functions, shared }) : [];
    } catch {
      // The engine's own test of this condition reports the fault.
      return [];
    }
  }

  private partialOf(rule: Rule, taken: Taken): TracedPartial {
    return this.tracedOf(rule, taken).partial;
  }

  private tracedOf(rule: Rule, taken: Taken): Traced {
    const { arena } = this;
    const notes = annotate(arena, taken);
    if (notes.traced) return notes.traced as Traced;
    const parent = arena.get(taken, TAKEN_PARENT);
    const before = parent === NONE ? null : ((notesOf(arena, parent)?.traced ?? null) as Traced | null);
    // What came from a snapshot has no trace to go on from.
    const restored = notes.log !== null || (parent !== NONE && before === null);
    const lastStep = rule.program.stepNames[arena.get(taken, TAKEN_STEP)] as string;
    const id = ++this.lastId;
    const traced: Traced = {
      startId: before?.startId ?? id,
      before: restored ? null : before,
      own: restored
        ? Object.entries(eventsByStep(arena, rule.automaton, taken))
        : [[lastStep, [arena.getValue(taken)]]],
      partial: {
        id,
        start: before?.partial.start ?? firstArrival(arena, taken).time,
        lastStep,
        length: lengthOf(arena, taken),
        events: () => eventsOf(traced),
      },
    };
    notes.traced = traced;
    return traced;
  }

  private emit(rule: Rule, key: string | undefined, time: number, detail: TraceDetail): void {
    const shownKey = rule.hasKey ? (key ?? null) : null;
    this.tracer({ rule: rule.account.id, key: shownKey, time: Number.isNaN(time) ? null : time, ...detail });
  }
}
