import { setTimeout as sleep } from "node:timers/promises";
import { createEngine } from "@weir/engine";
import type { AnyDocument, ListDocument } from "@weir/rule-schema";
import type { RulesChange } from "@weir/runtime";
import type { Watcher } from "@weir/store";
import { changedList } from "./matching/list-changes.ts";
import { type Partitioning, type Plan, placingKeyOf, planRules } from "./matching/plan.ts";
import type { Settings, WorkerOptions } from "./options.ts";

/** A store that is down must not hold up a takeover. */
const REFRESH_WAIT_MS = 1000;
const MOST_NAMES = 10;

/** The rules as this worker knows them now. Each partition adopts a new plan between two fetches. */
export class RuleBook {
  readonly #settings: Settings;
  readonly #rules = new Map<string, AnyDocument>();
  readonly #draining = new Set<string>();
  #watcher: Watcher | undefined;
  #refreshing: Promise<unknown> | undefined;
  #plan: Plan | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Throws if the rules, or the settings of their engine, are invalid. */
  async load(rules: WorkerOptions["rules"]): Promise<void> {
    const { engine, functions, log } = this.#settings;
    const { outputBytes: _, ...options } = engine;
    createEngine({ ...options, functions, rules: "watch" in rules ? [] : rules });
    if (!("watch" in rules)) return this.#change({ set: rules as AnyDocument[], remove: [], drain: false });
    this.#watcher = await rules.watch({
      listChanges: true,
      onChange: (batch) => {
        this.#change(batch);
        const message = `Rules changed: ${batch.set.length + (batch.lists?.length ?? 0)} set, ${batch.remove.length} removed.`;
        if (this.#watcher) log({ level: "info", message });
      },
      onInvalid: ({ message }) => log({ level: "error", message }),
      onError: ({ message }) =>
        log({ level: "warn", message: `The rules cannot be read, and run on. ${message}` }),
      onRecover: () => log({ level: "info", message: "The rules can be read again." }),
    });
  }

  /** The same object until the rules change. */
  plan(partitioning: Partitioning): Plan {
    if (!this.#plan) {
      this.#plan = planRules(this.#rules.values(), partitioning, new Set(this.#draining));
      this.#describe(this.#plan, partitioning);
    }
    return this.#plan;
  }

  async refresh(): Promise<void> {
    if (!this.#watcher) return;
    this.#refreshing ??= Promise.race([
      this.#watcher.refresh().catch(() => {}),
      sleep(REFRESH_WAIT_MS, undefined, { ref: false }),
    ]);
    await this.#refreshing;
    this.#refreshing = undefined;
  }

  async close(): Promise<void> {
    await this.#watcher?.close();
  }

  #change({ set, remove, drain, lists = [] }: RulesChange): void {
    for (const id of remove) this.#rules.delete(id);
    for (const document of set) {
      const { tests: _, ...kept } = document as AnyDocument & { tests?: unknown };
      this.#rules.set(kept.id, kept);
    }
    for (const change of lists)
      this.#rules.set(change.id, changedList(this.#rules.get(change.id) as ListDocument, change));
    for (const id of [...remove, ...set.map((rule) => rule.id)]) this.#draining[drain ? "add" : "delete"](id);
    this.#plan = undefined;
  }

  #describe({ input, flows }: Plan, { partitionBy }: Partitioning): void {
    const { log, topics } = this.#settings;
    const moved = [...flows.values()].flatMap(({ rules }) => rules);
    const hint =
      topics.inputs.length > 1
        ? " Events of one key meet across topics only that way, whatever --partition-by says."
        : partitionBy
          ? ""
          : " Name the topic's key with --partition-by to avoid that.";
    const counts = `Rules: ${input.rules.length} on the input's partitions, ${moved.length} repartitioned`;
    log({
      level: input.rules.length + moved.length > 0 ? "info" : "warn",
      message: moved.length > 0 ? `${counts} (${namesOf(moved)}).${hint}` : `${counts}.`,
    });
    const unkeyed = moved.filter((rule) => placingKeyOf(rule).length === 0);
    if (unkeyed.length === 0) return;
    const why = "A rule is spread only by the key parts that it and all its windows share.";
    log({
      level: "info",
      message: `Rules that run on one partition, which sees every event: ${namesOf(unkeyed)}. ${why}`,
    });
  }
}

function namesOf(rules: readonly AnyDocument[]): string {
  const named = rules.slice(0, MOST_NAMES).map(({ id }) => id);
  return named.join(", ") + (rules.length > MOST_NAMES ? ", …" : "");
}
