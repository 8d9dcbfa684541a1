/** Tells a tracer what the engine decides. It only watches: without a tracer there is none, and no cost but a null check. */
import { type Expression, explainFailure, type Failure, type HostFunctions } from "@weir/conditions";
import type { Place } from "../automaton/automaton.ts";
import type { Channel } from "../dispatch/channel.ts";
import type { EventData } from "../results.ts";
import type { Rule } from "../rules/rule.ts";
import { type Arena, NONE } from "../state/arena.ts";
import type { Cursor } from "../state/cursor.ts";
import { FORK_TAKEN, type Fork, type Lane, waitRing } from "../state/lane.ts";
import {
  annotate,
  firstOf,
  lengthOf,
  notesOf,
  TAKEN_PARENT,
  TAKEN_STEP,
  TAKEN_TIME,
  type Taken,
} from "../state/taken.ts";
import type { EndReason, TraceDetail, TracedPartial, Tracer } from "../trace.ts";
import { eventsByStep, setOwn } from "./events-by-step.ts";
import { freeSteps } from "./verdict.ts";

export type Cause = Pick<
  Extract<TraceDetail, { type: "ended" }>,
  "step" | "event" | "forbiddenBy" | "failures"
>;

/** A node's events outside the arena, since a tracer may ask for them after the partial match has gone. */
interface Traced {
  readonly before: Traced | null;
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
  private readonly functions: HostFunctions;
  private readonly arena: Arena;
  private lastId = 0;

  constructor(arena: Arena, tracer: Tracer, functions: HostFunctions) {
    this.arena = arena;
    this.tracer = tracer;
    this.functions = functions;
  }

  /** The index skips whatever an event cannot change, so the refusals are gathered here beforehand. */
  offered(channel: Channel, cursor: Cursor): void {
    const event = cursor.event as EventData;
    for (const rule of channel.rules.keys()) {
      if (Number.isNaN(cursor.time) && !rule.timeless) continue;
      const { key } = rule.space;
      if (rule.filter !== null && !rule.filter.mayPass(cursor)) {
        const failures = this.failures(rule, rule.definition.filter, cursor, NONE);
        this.emit(rule, key, cursor.time, { type: "filtered", event, failures });
      } else if (key === undefined) {
        this.emit(rule, key, cursor.time, { type: "keyless", event });
      } else {
        this.emit(rule, key, cursor.time, { type: "offered", event });
        for (const fork of this.forksIn(rule, rule.space.find(rule))) {
          this.refusals(rule, key, rule.placeOf(fork), cursor, this.arena.get(fork, FORK_TAKEN));
        }
        if (rule.starts)
          for (const place of rule.automaton.start) this.refusals(rule, key, place, cursor, NONE);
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

  forkEnded(rule: Rule, lane: Lane, time: number, fork: Fork, reason: EndReason, cause?: Cause): void {
    const { arena } = this;
    const place = rule.placeOf(fork);
    const taken = arena.get(fork, FORK_TAKEN);
    const step = freeSteps(arena, place, taken)[0] ?? place.notNext[0] ?? place.forbidden[0];
    this.ended(rule, arena.getValue(lane), time, taken, reason, {
      ...(step && { step: step.name }),
      ...cause,
    });
  }

  ended(rule: Rule, key: string, time: number, taken: Taken, reason: EndReason, cause?: Cause): void {
    this.emit(rule, key, time, { type: "ended", reason, partial: this.partialOf(rule, taken), ...cause });
  }

  failedHaving(rule: Rule, key: string, time: number, taken: Taken, cursor: Cursor): void {
    const failures = this.failures(rule, rule.definition.having, cursor, taken);
    this.ended(rule, key, time, taken, "having", { failures });
  }

  matched(rule: Rule, key: string, time: number, taken: Taken): void {
    this.emit(rule, key, time, { type: "matched", partial: this.partialOf(rule, taken) });
  }

  private refusals(rule: Rule, key: string, place: Place, cursor: Cursor, taken: Taken): void {
    const steps = freeSteps(this.arena, place, taken);
    if (steps.some(({ check }) => check.passes(cursor, taken))) return;
    for (const { name, check } of steps) {
      const failures = this.failures(rule, check.condition, cursor, taken);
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
    cursor.taken = taken;
    try {
      return condition
        ? explainFailure(condition, cursor, { history: rule.history, functions: this.functions })
        : [];
    } catch {
      // The engine's own test of this condition reports the fault.
      return [];
    }
  }

  private forksIn(rule: Rule, lane: Lane): Fork[] {
    return lane === NONE ? [] : rule.waits.flatMap((_, at) => this.arena.list(waitRing(lane, at), 0));
  }

  private partialOf(rule: Rule, taken: Taken): TracedPartial {
    const { arena } = this;
    const notes = annotate(arena, taken);
    if (notes.traced) return (notes.traced as Traced).partial;
    const parent = arena.get(taken, TAKEN_PARENT);
    const before = parent === NONE ? null : ((notesOf(arena, parent)?.traced ?? null) as Traced | null);
    // What came from a snapshot has no trace to go on from.
    const restored = parent !== NONE && (before === null || notes.span !== null);
    const lastStep = rule.definition.pattern.steps[arena.get(taken, TAKEN_STEP)]?.name as string;
    const traced: Traced = {
      before: restored ? null : before,
      own: restored
        ? Object.entries(eventsByStep(arena, rule.automaton, taken))
        : [[lastStep, [arena.getValue(taken)]]],
      partial: {
        id: ++this.lastId,
        start: before?.partial.start ?? arena.getFloat(firstOf(arena, taken), TAKEN_TIME),
        lastStep,
        length: lengthOf(arena, taken),
        events: () => eventsOf(traced),
      },
    };
    notes.traced = traced;
    return traced.partial;
  }

  private emit(rule: Rule, key: string | undefined, time: number, detail: TraceDetail): void {
    const shownKey = rule.space.keyBy.length === 0 ? null : (key ?? null);
    this.tracer({ rule: rule.ledger.id, key: shownKey, time: Number.isNaN(time) ? null : time, ...detail });
  }
}
