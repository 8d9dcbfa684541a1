import {
  createEngine,
  type Engine,
  type EngineOptions,
  type EventData,
  isStateless,
  type Result,
  type RuleChange,
  restoreEngine,
} from "@weir/engine";
import { type AnyDocument, isRuleDocument, parseDuration, type RuleDocument } from "@weir/rule-schema";
import { DEFAULT_OUTPUT_BYTES, type RuntimeOptions } from "./options.ts";
import { boundOutput } from "./output-bound.ts";
import { Documents, type ListChange, type RulesChange } from "./rules/documents.ts";
import { Offences, type Quarantine, type QuarantineOrder, standInFor } from "./rules/quarantine.ts";

const NEVER = Number.NEGATIVE_INFINITY;

/** Plain JSON. The engine's own state is saved beside it. */
export interface SavedRuntime {
  rules: AnyDocument[];
  quarantined?: QuarantineOrder[];
  idledTo?: number;
}

/** One engine on a live stream. The same calls give the same results, apart from `review`, which only advises. */
export class Runtime {
  /** For reading. Every change goes through the runtime. */
  readonly engine: Engine;
  readonly #documents = new Documents();
  readonly #quarantined = new Map<string, Quarantine>();
  #offences: Offences;
  readonly #outputBytes: number;
  readonly #lateness: number;
  #idledTo: number;
  #needsTime: boolean | undefined;

  /** `state` is the engine's snapshot, whole or in pieces, or the engine that was made from it. */
  constructor(
    options: RuntimeOptions,
    saved: SavedRuntime = { rules: [] },
    state?: EngineOptions["snapshot"] | Engine,
  ) {
    const { outputBytes = DEFAULT_OUTPUT_BYTES, lateness = 0 } = options;
    this.engine =
      state && "pushAt" in state
        ? state
        : createEngine({ ...engineOptions(options, saved), snapshot: state });
    this.#offences = new Offences(this.engine);
    this.#outputBytes = outputBytes;
    this.#lateness = parseDuration(lateness) ?? Number.POSITIVE_INFINITY;
    this.#idledTo = saved.idledTo ?? NEVER;
    for (const document of saved.rules) this.#documents.set(document);
    for (const { id, ...quarantine } of saved.quarantined ?? []) this.#quarantined.set(id, quarantine);
  }

  static async restore(
    options: RuntimeOptions,
    saved: SavedRuntime,
    pieces: AsyncIterable<string>,
  ): Promise<Runtime> {
    return new Runtime(options, saved, await restoreEngine(engineOptions(options, saved), pieces));
  }

  /** The state as of this call. Events may be pushed while the pieces are read. */
  save(): { saved: SavedRuntime; pieces: IterableIterator<string> } {
    const quarantined = [...this.#quarantined].map(([id, quarantine]) => ({ id, ...quarantine }));
    const idledTo = this.#idledTo === NEVER ? undefined : this.#idledTo;
    return { saved: { rules: this.documents(), quarantined, idledTo }, pieces: this.engine.snapshotPieces() };
  }

  /** Where the idle clock goes on from: the watermark, or as far as this silence has come. */
  get time(): number {
    return Math.max(this.engine.watermark, this.#idledTo);
  }

  /** Whether an event without a time would miss a rule or a window. */
  get needsTime(): boolean {
    this.#needsTime ??= [...this.#documents.outlines()].some(
      (rule) =>
        isRuleDocument(rule) &&
        (rule.windows !== undefined || (rule.enabled !== false && !isStateless(rule))),
    );
    return this.#needsTime;
  }

  /** For an event that has no time. */
  push(event: EventData): Result[] {
    return this.#release(this.engine.push(event));
  }

  pushAt(event: EventData, time: number, fraction?: number): Result[] {
    if (this.#idledTo !== NEVER && time >= this.engine.watermark) this.#idledTo = NEVER;
    return this.#release(this.engine.pushAt(event, time, fraction));
  }

  advanceTo(time: number): Result[] {
    return this.#release(this.engine.advanceTo(time));
  }

  /** Fires deadlines up to `time`, and makes no event late. */
  idleTo(time: number): Result[] {
    this.#idledTo = Math.max(this.#idledTo, time);
    return this.#release(this.engine.idleTo(time));
  }

  /**
   * Fires the next deadlines or matches one waiting event, of those that `pushAt` at `time` would start with, or
   * `idleTo` if `idle`. Undefined once none is left. Budgets hold for each step, so only a host that takes the
   * results step by step, and reviews in between, is safe from their sum.
   */
  stepToward(time: number, idle = false): Result[] | undefined {
    const target = idle ? time : time - this.#lateness;
    const results = this.engine.nextDeadline <= target ? this.engine.stepTo(target) : undefined;
    return results && this.#release(results);
  }

  rewindTo(time: number): void {
    this.#idledTo = NEVER;
    this.engine.rewindTo(time);
  }

  /** How many rules, lists and conditions there are. */
  get size(): number {
    return this.#documents.size;
  }

  documents(): AnyDocument[] {
    return this.#documents.all();
  }

  document(id: string): AnyDocument | undefined {
    return this.#documents.get(id);
  }

  /** The same change in the form to log: a long list that differs in a few items becomes just those. */
  shorten<Change extends RulesChange>(change: Change): Change {
    const lists: ListChange[] = [];
    const set = change.set.filter((document) => {
      const listChange = this.#documents.listChangeTo(document);
      if (listChange) lists.push(listChange);
      return !listChange;
    });
    return lists.length === 0 ? change : { ...change, set, lists: [...lists, ...(change.lists ?? [])] };
  }

  /** An edit lifts a quarantine. Throws `InvalidRulesError`, and changes nothing, if the engine refuses the rules. */
  changeRules({ set, remove, drain, lists = [] }: RulesChange): RuleChange[] {
    const changes = this.engine.changeRules({ set, remove, drain });
    for (const id of remove) this.#documents.remove(id);
    for (const document of set) this.#documents.set(document);
    for (const { id } of changes) this.#pardon(id);
    for (const change of lists) {
      const { id, add, remove } = change;
      this.engine.changeList(id, { add, remove });
      this.#documents.changeList(change);
      changes.push({ id, outcome: "updated", dropped: 0, draining: 0 });
    }
    this.#needsTime = undefined;
    return changes;
  }

  get quarantined(): ReadonlyMap<string, Quarantine> {
    return this.#quarantined;
  }

  /** True if a rule has passed a budget since the last `review`. */
  get suspicious(): boolean {
    return this.#offences.pending;
  }

  /** The rules that should now be quarantined. The host logs each order and passes it to `quarantine`. */
  review(now: number): QuarantineOrder[] {
    return this.#offences.review(now, (id) => (this.#quarantined.has(id) ? undefined : this.#rule(id)));
  }

  /** Ends a replay, whose offences were judged when they happened. */
  forgetOffences(): void {
    this.#offences = new Offences(this.engine);
  }

  /** Stops a rule and drops its partial matches. */
  quarantine({ id, ...quarantine }: QuarantineOrder): void {
    const document = this.#rule(id);
    if (!document) return;
    this.engine.setRule(standInFor(document));
    this.#quarantined.set(id, quarantine);
    this.#offences.forgive(id);
  }

  /** Returns whether the rule was quarantined. */
  lift(id: string): boolean {
    if (!this.#quarantined.has(id)) return false;
    this.engine.setRule(this.#documents.get(id));
    this.#pardon(id);
    return true;
  }

  #rule(id: string): RuleDocument | undefined {
    const document = this.#documents.get(id);
    return document && isRuleDocument(document) ? document : undefined;
  }

  #pardon(id: string): void {
    this.#quarantined.delete(id);
    this.#offences.forgive(id);
  }

  #release(found: Result[]): Result[] {
    if (found.length === 0) return found;
    const results = boundOutput(found, this.#outputBytes);
    for (let at = 0; at < results.length; at++) {
      const result = results[at] as Result;
      if (result.type === "error" && result.code === "budget-exceeded") this.#offences.report(result);
    }
    return results;
  }
}

function engineOptions({ outputBytes: _, ...options }: RuntimeOptions, saved: SavedRuntime): EngineOptions {
  const quarantined = new Set(saved.quarantined?.map(({ id }) => id));
  const rules = saved.rules.map((rule) =>
    quarantined.has(rule.id) && isRuleDocument(rule) ? standInFor(rule) : rule,
  );
  return { ...options, rules };
}
