import { keyText, plainPathReader } from "@weir/conditions";
import {
  createEngine,
  type Engine,
  type EngineOptions,
  type EventData,
  type Result,
  type Snapshot,
} from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import { partitionOf } from "../partitioner.ts";
import { jsonOf, storedTime } from "./lines.ts";
import type { Outlet, StagePlan } from "./plan.ts";
import type { ProcessorContext } from "./processor.ts";

export interface StageChange {
  set: RuleDocument[];
  remove: string[];
  drain: boolean;
  outlets: Outlet[];
}

export interface SavedStage extends StagePlan {
  snapshot: Snapshot;
  newest: number | null;
}

/** Sends an event on to the partition of its key. */
type Route = (event: EventData, time: number, text: string) => void;

const tapId = ({ flow }: Outlet): string => `weir-tap-${flow}`;

/** A rule that reports each event derived from the outlet's source, at that event's time. */
function tapsOf(outlets: readonly Outlet[]): RuleDocument[] {
  const derived = outlets.filter(({ source }) => source !== undefined);
  return derived.map((outlet) => ({ id: tapId(outlet), from: outlet.source, pattern: [{ name: "event" }] }));
}

const lacking = (outlets: readonly Outlet[], others: readonly Outlet[]): Outlet[] =>
  outlets.filter(({ flow }) => !others.some((other) => other.flow === flow));

/** One engine, and the flows that leave it. */
export class Stage {
  readonly #context: ProcessorContext;
  readonly #options: EngineOptions;
  readonly #rules: Map<string, RuleDocument>;
  #engine: Engine;
  #outlets: Outlet[] = [];
  #inputRoutes: Route[] = [];
  #tapRoutes = new Map<string, Route>();
  #announced = -Infinity;
  /** The highest time of an event offered. */
  newest: number;
  /** Counts events sent on since this object was made. */
  forwarded = 0;

  constructor(context: ProcessorContext, options: EngineOptions, saved?: SavedStage) {
    this.#context = context;
    this.#options = { ...options, functions: context.functions };
    this.#rules = new Map(saved?.rules.map((rule) => [rule.id, rule]));
    this.newest = storedTime(saved?.newest ?? null);
    this.#connect(saved?.outlets ?? []);
    this.#engine = this.#createEngine(saved?.snapshot);
  }

  get watermark(): number {
    return this.#engine.watermark;
  }

  get partialMatches(): number {
    return this.#engine.counters().partialMatches;
  }

  get isEmpty(): boolean {
    return this.#rules.size === 0;
  }

  get outlets(): readonly Outlet[] {
    return this.#outlets;
  }

  /** `time` must not be below the watermark. */
  offer(event: EventData, time: number, text: string): void {
    if (time > this.newest) this.newest = time;
    for (const route of this.#inputRoutes) route(event, time, text);
    this.#deliver(this.#engine.pushAt(event, time));
  }

  advanceTo(time: number): void {
    if (time > this.watermark) this.#deliver(this.#engine.advanceTo(time));
  }

  /** Forgets all events, and keeps the rules and the time. */
  restart(): void {
    const { watermark, partialMatches } = this;
    if (partialMatches > 0) {
      const rules = [...this.#rules.keys()].join(", ");
      this.#context.output.warn(
        `${rules}: dropped ${partialMatches} partial matches after a gap in the flow.`,
      );
    }
    this.#engine = this.#createEngine();
    this.advanceTo(watermark);
  }

  /** Undefined if the stage already does what `plan` says. */
  changeTo({ rules, outlets }: StagePlan, draining: ReadonlySet<string>): StageChange | undefined {
    const wanted = new Set(rules.map(({ id }) => id));
    const remove = [...this.#rules.keys()].filter((id) => !wanted.has(id));
    const set = rules.filter((rule) => {
      const running = this.#rules.get(rule.id);
      return running !== rule && JSON.stringify(running) !== JSON.stringify(rule);
    });
    const rerouted = lacking(outlets, this.#outlets).length + lacking(this.#outlets, outlets).length;
    if (set.length + remove.length + rerouted === 0) return undefined;
    const replaced = [...set.map(({ id }) => id), ...remove].filter((id) => this.#rules.has(id));
    return { set, remove, outlets, drain: replaced.length > 0 && replaced.every((id) => draining.has(id)) };
  }

  apply({ set, remove, drain, outlets }: StageChange): void {
    const { output } = this.#context;
    const opened = lacking(outlets, this.#outlets);
    const closed = lacking(this.#outlets, outlets);
    const changes = this.#engine.changeRules({
      set: [...set, ...tapsOf(opened)],
      remove: [...remove, ...tapsOf(closed).map(({ id }) => id)],
      drain,
    });
    for (const { id, outcome, dropped } of changes) {
      if (dropped > 0)
        output.warn(`The rule "${id}" was ${outcome}, which dropped ${dropped} partial matches.`);
    }
    for (const id of remove) this.#rules.delete(id);
    for (const rule of set) this.#rules.set(rule.id, rule);
    for (const { flow } of closed) output.broadcast(`c ${flow}`);
    // The flow has missed what passed up to this time.
    for (const { flow, source } of opened) {
      output.broadcast(`o ${flow} ${source === undefined ? this.newest : this.watermark}`);
    }
    this.#connect(outlets);
  }

  announce(): void {
    if (this.watermark <= this.#announced) return;
    this.#announced = this.watermark;
    for (const { flow } of this.#outlets) this.#context.output.broadcast(`w ${flow} ${this.watermark}`);
  }

  save(): SavedStage {
    const rules = [...this.#rules.values()];
    return { rules, outlets: this.#outlets, newest: this.newest, snapshot: this.#engine.snapshot() };
  }

  #createEngine(snapshot?: Snapshot): Engine {
    return createEngine({
      ...this.#options,
      rules: [...this.#rules.values(), ...tapsOf(this.#outlets)],
      snapshot,
    });
  }

  #connect(outlets: Outlet[]): void {
    this.#outlets = outlets;
    this.#announced = -Infinity;
    this.#inputRoutes = [];
    this.#tapRoutes = new Map();
    for (const outlet of outlets) {
      if (outlet.source === undefined) this.#inputRoutes.push(this.#routeOf(outlet));
      else this.#tapRoutes.set(tapId(outlet), this.#routeOf(outlet));
    }
  }

  #routeOf({ flow, keyFields }: Outlet): Route {
    const { output, partitions } = this.#context;
    const readers = keyFields.map((field) => plainPathReader(field));
    return (event, time, text) => {
      // The flow's name spreads unkeyed flows over the partitions.
      let key = flow;
      for (const read of readers) {
        const part = keyText(read(event));
        if (part === undefined) return;
        key += part;
      }
      this.forwarded++;
      output.forward(partitionOf(Buffer.from(key), partitions), `e ${flow} ${time} ${text}`);
    };
  }

  #deliver(results: Result[]): void {
    for (const result of results) {
      const route = result.type === "match" && this.#tapRoutes.get(result.rule);
      if (route) {
        const event = result.events.event?.[0] as EventData;
        route(event, result.start as number, jsonOf(event));
      } else this.#context.output.result(result);
    }
  }
}
