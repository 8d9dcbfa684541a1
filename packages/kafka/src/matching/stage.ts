import type { EventData, LateResult, Result, RuleChange, Snapshot } from "@weir/engine";
import { type AnyDocument, isListDocument, isRuleDocument } from "@weir/rule-schema";
import { type ListChange, Runtime, type RuntimeOptions, type SavedRuntime } from "@weir/runtime";
import { storedTime } from "./lines.ts";
import { knownListChange, rememberListChange } from "./list-changes.ts";
import { isComputed, isTapped, lacking, Route, tapsOf } from "./outlets.ts";
import type { Outlet, Plan, StagePlan } from "./plan.ts";
import type { EngineReader, EngineWriter, ProcessorContext } from "./processor.ts";
import { Warden } from "./warden.ts";

/** What a stage adds to its context's options. `flow` is the flow that it matches, if any. */
export type StageOptions = RuntimeOptions & { flow?: string };

export interface StageChange {
  set: readonly AnyDocument[];
  remove: string[];
  lists?: readonly ListChange[];
  drain: boolean;
  outlets: Outlet[];
  /** Those of `remove` that go on in another stage. */
  moved?: string[];
}

export interface SavedStage extends SavedRuntime {
  outlets: Outlet[];
  newest: number | null;
  offences?: number;
  /** Only in state of version 1, whose `rules` lack the taps. Later engines are stored after the stage. */
  snapshot?: Snapshot;
}

/** One engine, and the flows that leave it. */
export class Stage {
  readonly #context: ProcessorContext;
  readonly #options: RuntimeOptions;
  /** The documents of the last plan, which the next one need not be compared with if they are the same objects. */
  #planned = new Map<string, AnyDocument>();
  /** Whether each document is a rule. Taps are left out. Asking the runtime would rebuild each changed list. */
  readonly #isRule = new Map<string, boolean>();
  #runtime: Runtime;
  #outlets: Outlet[] = [];
  #inputRoutes: Route[] = [];
  #tapRoutes = new Map<string, Route>();
  #announced = -Infinity;
  readonly warden: Warden;
  /** The highest time of an event offered. */
  newest: number;
  /** Counts events sent on since this object was made. */
  forwarded = 0;

  constructor(
    context: ProcessorContext,
    { flow, ...options }: StageOptions,
    saved?: SavedStage,
    runtime?: Runtime,
  ) {
    this.#context = context;
    this.#options = { ...context.runtime, ...options };
    this.#runtime = runtime ?? new Runtime(this.#options);
    this.warden = new Warden(context, flow, saved?.offences ?? 0);
    this.newest = storedTime(saved?.newest);
    this.#connect(saved?.outlets ?? []);
    for (const document of saved?.rules ?? []) {
      if (!this.#tapRoutes.has(document.id)) this.#isRule.set(document.id, isRuleDocument(document));
    }
  }

  static async open(
    context: ProcessorContext,
    options: StageOptions,
    saved: SavedStage,
    engines: EngineReader,
  ) {
    const { flow: _, ...all } = { ...context.runtime, ...options };
    const runtime = saved.snapshot
      ? new Runtime(all, { rules: [...saved.rules, ...tapsOf(saved.outlets)] }, saved.snapshot)
      : await Runtime.restore(all, saved, engines.next());
    return new Stage(context, options, saved, runtime);
  }

  get watermark(): number {
    return this.#runtime.engine.watermark;
  }

  /** The watermark, or as far as silence has taken time beyond it. */
  get time(): number {
    return this.#runtime.time;
  }

  /** Never after the next moment at which a deadline or a waiting event is due. */
  get nextDeadline(): number {
    return this.#runtime.engine.nextDeadline;
  }

  get partialMatches(): number {
    return this.#runtime.engine.counters().partialMatches;
  }

  get isEmpty(): boolean {
    return this.#ruleIds().length === 0;
  }

  get outlets(): readonly Outlet[] {
    return this.#outlets;
  }

  get quarantined(): Runtime["quarantined"] {
    return this.#runtime.quarantined;
  }

  /** `time` must not be below the watermark. */
  offer(event: EventData, time: number, text: string): void {
    if (time > this.newest) this.newest = time;
    for (const route of this.#inputRoutes) if (route.send(event, time, text)) this.forwarded++;
    if (this.#options.lateness) this.#stepToward(time, false);
    this.#deliver(this.#runtime.pushAt(event, time));
  }

  /** Reaches only the rules that need no time, and those never read a flow. Returns whether another needed it. */
  offerLate(event: EventData, time: number): boolean {
    const isMissed = (result: Result): result is LateResult =>
      result.type === "late" || (result.type === "match" && this.#tapRoutes.has(result.rule));
    const results = this.#runtime.pushAt(event, time);
    this.#deliver(results.filter((result) => !isMissed(result)));
    return this.#inputRoutes.length > 0 || results.some(isMissed);
  }

  advanceTo(time: number): void {
    if (time <= this.watermark) return;
    this.#stepToward(time, true);
    this.#deliver(this.#runtime.advanceTo(time));
  }

  idleTo(time: number): void {
    this.#stepToward(time, true);
    this.#deliver(this.#runtime.idleTo(time));
  }

  rewindTo(time: number): void {
    this.#runtime.rewindTo(time);
    this.newest = Math.min(this.newest, time);
    this.#announced = -Infinity;
    for (const { flow } of this.#outlets) this.#context.output.broadcast(`b ${flow} ${time}`);
  }

  /** Forgets all events, and keeps the rules and the time. */
  restart(): void {
    const { watermark, partialMatches } = this;
    const rules = this.#runtime.documents();
    const hasWindows = rules.some((rule) => "windows" in rule);
    if (partialMatches > 0 || hasWindows) {
      const lost = `${partialMatches} partial matches${hasWindows ? " and the windows' events" : ""}`;
      this.#context.output.warn(`${this.#ruleIds().join(", ")}: dropped ${lost} after a gap in the flow.`);
    }
    const quarantined = [...this.quarantined].map(([id, quarantine]) => ({ id, ...quarantine }));
    this.#runtime = new Runtime(this.#options, { rules, quarantined });
    this.advanceTo(watermark);
  }

  /** Undefined if the stage already does what the plan says. Otherwise the change must be applied. */
  changeTo({ rules, outlets }: StagePlan, { shared, placed, draining }: Plan): StageChange | undefined {
    const running = this.#isRule;
    // A rule that drains may still read a list, so a stage that has the lists keeps them.
    const readsShared =
      rules.length > 0 || outlets.some(isComputed) || shared.some(({ id }) => running.has(id));
    const wanted = new Map(
      [...(readsShared ? shared : []), ...rules].map((document) => [document.id, document]),
    );
    const remove = [...running.keys()].filter((id) => !wanted.has(id));
    const set: AnyDocument[] = [];
    const lists: ListChange[] = [];
    for (const document of wanted.values()) {
      if (document === this.#planned.get(document.id)) continue;
      const list = this.#listChangeTo(document);
      if (!list && JSON.stringify(this.#runtime.document(document.id)) !== JSON.stringify(document))
        set.push(document);
      if (list?.add?.length || list?.remove?.length) lists.push(list);
    }
    this.#planned = wanted;
    const rerouted = lacking(outlets, this.#outlets).length + lacking(this.#outlets, outlets).length;
    if (set.length + remove.length + lists.length + rerouted === 0) return undefined;
    const replaced = [...set.map(({ id }) => id), ...remove].filter((id) => running.get(id));
    const drain = replaced.length > 0 && replaced.every((id) => draining.has(id));
    return { set, remove, lists, drain, outlets, moved: remove.filter((id) => placed.has(id)) };
  }

  apply({ set, remove, lists, drain, outlets, moved = [] }: StageChange): void {
    const { output } = this.#context;
    this.warden.enforce(this.#runtime);
    const opened = lacking(outlets, this.#outlets);
    const closed = lacking(this.#outlets, outlets);
    const changes = this.#runtime.changeRules({
      set: [...set, ...tapsOf(opened)],
      remove: [...remove, ...tapsOf(closed).map(({ id }) => id)],
      lists,
      drain,
    });
    for (const id of remove) this.#isRule.delete(id);
    for (const document of set) this.#isRule.set(document.id, isRuleDocument(document));
    for (const change of changes) this.#tell(change, moved.includes(change.id));
    for (const { flow } of closed) output.broadcast(`c ${flow}`);
    // The flow has missed what passed up to this time. Silence can have fired deadlines, and so derived events.
    for (const { flow, source } of opened) {
      output.broadcast(`o ${flow} ${source === undefined ? this.newest : this.time}`);
    }
    this.#connect(outlets);
  }

  /** The offences that a replay has shown were judged when they first happened. */
  endReplay(): void {
    this.warden.enforce(this.#runtime);
    this.#runtime.forgetOffences();
  }

  lift(id: string): void {
    this.warden.enforce(this.#runtime);
    this.#runtime.lift(id);
  }

  /** Tells the flows that leave here how far the watermark has come. */
  announce(): void {
    if (this.watermark <= this.#announced) return;
    this.#announced = this.watermark;
    for (const { flow } of this.#outlets) this.#context.output.broadcast(`w ${flow} ${this.watermark}`);
  }

  /** Tells them that no event before `time` is expected, though none would be late. */
  announceIdle(time: number): void {
    this.announce();
    for (const { flow } of this.#outlets) this.#context.output.broadcast(`i ${flow} ${time}`);
  }

  save(engines: EngineWriter): SavedStage {
    const { saved, pieces } = this.#runtime.save();
    engines.push(pieces);
    return { ...saved, outlets: this.#outlets, newest: this.newest, offences: this.warden.offences };
  }

  /** Takes waiting events and deadlines one by one, since budgets and the bound on output hold for each call. */
  #stepToward(time: number, ignoringLateness: boolean): void {
    for (;;) {
      const results = this.#runtime.stepToward(time, ignoringLateness);
      if (!results) return;
      this.#deliver(results);
    }
  }

  #ruleIds(): string[] {
    return [...this.#isRule].flatMap(([id, isRule]) => (isRule ? [id] : []));
  }

  #listChangeTo(document: AnyDocument): ListChange | undefined {
    if (!isListDocument(document)) return undefined;
    const from = this.#planned.get(document.id);
    const known = from && knownListChange(from, document);
    if (known) return known;
    const change = this.#runtime.shorten({ set: [document], remove: [], lists: [] as ListChange[] })
      .lists?.[0];
    if (from && change) rememberListChange(from, document, change);
    return change;
  }

  #tell({ id, outcome, dropped }: RuleChange, hasMoved: boolean): void {
    const { output } = this.#context;
    if (hasMoved) {
      const lost = `without its windows' events and ${dropped} partial matches`;
      output.warn(`The rule "${id}" is partitioned differently now, so it restarts, ${lost}.`);
    } else if (dropped > 0)
      output.warn(`The rule "${id}" was ${outcome}, which dropped ${dropped} partial matches.`);
  }

  #connect(outlets: Outlet[]): void {
    this.#outlets = outlets;
    this.#announced = -Infinity;
    this.#inputRoutes = [];
    this.#tapRoutes = new Map();
    for (const outlet of outlets) {
      const route = new Route(this.#context, outlet);
      if (isTapped(outlet)) this.#tapRoutes.set(route.tapId, route);
      else this.#inputRoutes.push(route);
    }
  }

  #deliver(results: Result[]): void {
    let hasOffended = false;
    for (const result of results) {
      hasOffended ||= result.type === "error" && result.code === "budget-exceeded";
      const route = result.type === "match" && this.#tapRoutes.get(result.rule);
      if (!route) this.#context.output.result(result);
      else if (route.sendTapped(result)) this.forwarded++;
    }
    if (hasOffended) this.warden.offended(this.#runtime, (id) => !this.#tapRoutes.has(id));
  }
}
