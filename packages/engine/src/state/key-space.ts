/** The keys of all rules with one `keyBy`, so that an event's key is read and looked up once for all of them. */
import { keyText, plainPathReader } from "@weir/conditions";
import type { Trigger } from "../dispatch/trigger.ts";
import type { Rule } from "../rules/rule.ts";
import { NONE } from "./arena.ts";
import { KeylessEvents } from "./keyless.ts";
import { LANE_RULE, LANE_SIBLING, type Lane } from "./lane.ts";
import type { Store } from "./store.ts";

/** Up to this many lanes of one key are chained, and searched one by one. */
const MAX_CHAIN = 12;

/** The lanes of a key that many rules have partial matches for. */
export class Crowd {
  readonly byRule = new Map<Rule, Lane>();
  readonly byTrigger = new Map<Trigger, Set<Lane>>();

  add(rule: Rule, lane: Lane): void {
    this.byRule.set(rule, lane);
    for (const trigger of rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger);
      if (lanes) lanes.add(lane);
      else this.byTrigger.set(trigger, new Set<Lane>().add(lane));
    }
  }

  remove(rule: Rule, lane: Lane): void {
    this.byRule.delete(rule);
    for (const trigger of rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger) as Set<Lane>;
      if (lanes.size === 1) this.byTrigger.delete(trigger);
      else lanes.delete(lane);
    }
  }
}

export class KeySpace {
  /** The text of the current event's key. */
  key: string | undefined = undefined;
  /** Tells triggers where to look. Spaces may share one, which costs only a lookup. */
  readonly bit: number;
  readonly id: string;
  readonly keyBy: readonly string[];
  users = 0;
  readonly keyless = new KeylessEvents();
  /** The first lane of a chain, or a crowd. A key with no partial match has no entry. */
  private readonly keys = new Map<string, Lane | Crowd>();
  private readonly store: Store;
  private readonly readers: readonly ((event: object) => unknown)[];
  private readonly readOnly: ((event: object) => unknown) | null;
  /** The entry of the current event's key, once it has been looked up. */
  private current: Lane | Crowd | undefined = undefined;

  constructor(id: string, keyBy: readonly string[], bit: number, store: Store) {
    this.id = id;
    this.keyBy = keyBy;
    this.bit = bit;
    this.store = store;
    this.readers = keyBy.map((path) => plainPathReader(path));
    this.readOnly = keyBy.length === 1 ? (this.readers[0] ?? null) : null;
  }

  /** Makes an event the current one. Returns whether it has a key. */
  turnTo(event: object): boolean {
    const key = this.textOf(event);
    this.key = key;
    this.current = undefined;
    return key !== undefined;
  }

  textOf(event: object): string | undefined {
    if (this.readOnly === null) return this.readers.length === 0 ? "" : this.textOfSeveral(event);
    const value = this.readOnly(event);
    return typeof value === "string" ? value : keyText(value);
  }

  /** The key as results show it. */
  shownFor(event: object, asArray: boolean): unknown {
    return asArray ? this.readers.map((read) => read(event)) : (this.readOnly?.(event) ?? null);
  }

  /** Of the current event's key. */
  entry(): Lane | Crowd {
    this.current ??= this.keys.get(this.key as string) ?? NONE;
    return this.current;
  }

  /** A rule's lane for the current event's key. */
  find(rule: Rule): Lane {
    const { arena } = this.store;
    let lane = this.entry();
    if (typeof lane !== "number") return lane.byRule.get(rule) ?? NONE;
    while (lane !== NONE && arena.get(lane, LANE_RULE) !== rule.number) lane = arena.get(lane, LANE_SIBLING);
    return lane;
  }

  add(rule: Rule, lane: Lane): void {
    const { store } = this;
    const { arena } = store;
    const key = arena.getValue<string>(lane);
    const entry = this.users === 1 ? NONE : this.entryOf(key);
    if (typeof entry !== "number") {
      entry.add(rule, lane);
      return;
    }
    arena.set(lane, LANE_SIBLING, entry);
    let length = 0;
    for (let member = entry; member !== NONE; member = arena.get(member, LANE_SIBLING)) length++;
    if (length < MAX_CHAIN) {
      this.put(key, lane);
      return;
    }
    const crowd = new Crowd();
    for (let member = lane; member !== NONE; member = arena.get(member, LANE_SIBLING))
      crowd.add(store.ruleOf(member), member);
    this.put(key, crowd);
  }

  remove(rule: Rule, lane: Lane): void {
    const { arena } = this.store;
    const key = arena.getValue<string>(lane);
    // With one rule there is no other lane to look for.
    if (this.users === 1) {
      this.put(key, NONE);
      return;
    }
    const entry = this.entryOf(key);
    if (typeof entry !== "number") {
      entry.remove(rule, lane);
      if (entry.byRule.size === 0) this.put(key, NONE);
    } else if (entry === lane) {
      this.put(key, arena.get(lane, LANE_SIBLING));
    } else {
      let before = entry;
      while (arena.get(before, LANE_SIBLING) !== lane) before = arena.get(before, LANE_SIBLING);
      arena.set(before, LANE_SIBLING, arena.get(lane, LANE_SIBLING));
    }
  }

  /** For when the arena has been cleared. */
  forgetLanes(): void {
    this.keys.clear();
    this.current = undefined;
  }

  private entryOf(key: string): Lane | Crowd {
    return key === this.key ? this.entry() : (this.keys.get(key) ?? NONE);
  }

  private put(key: string, entry: Lane | Crowd): void {
    if (entry === NONE) this.keys.delete(key);
    else this.keys.set(key, entry);
    this.current = undefined;
  }

  private textOfSeveral(event: object): string | undefined {
    const texts = this.readers.map((read) => keyText(read(event)));
    return texts.includes(undefined) ? undefined : JSON.stringify(texts);
  }
}
