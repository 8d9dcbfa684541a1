/** The keys of all rules with one `keyBy`, so that an event's key is read and looked up once for all of them. */
import { keyText, plainPathReader } from "@weir/conditions";
import type { Trigger } from "../dispatch/trigger.ts";
import type { Rule } from "../rules/rule.ts";
import { KeylessEvents } from "./keyless.ts";
import type { Lane } from "./lane.ts";

/** Up to this many lanes of one key are chained, and searched one by one. */
const MAX_CHAIN = 8;

/** The lanes of a key that many rules have partial matches for. */
export class Crowd {
  readonly byRule = new Map<Rule, Lane>();
  readonly byTrigger = new Map<Trigger, Set<Lane>>();

  add(lane: Lane): void {
    this.byRule.set(lane.rule, lane);
    for (const trigger of lane.rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger);
      if (lanes) lanes.add(lane);
      else this.byTrigger.set(trigger, new Set<Lane>().add(lane));
    }
  }

  remove(lane: Lane): void {
    this.byRule.delete(lane.rule);
    for (const trigger of lane.rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger) as Set<Lane>;
      if (lanes.size === 1) this.byTrigger.delete(trigger);
      else lanes.delete(lane);
    }
  }
}

export class KeySpace {
  readonly id: string;
  readonly keyBy: readonly string[];
  users = 0;
  /** A key with no partial match has no entry. */
  private readonly keys = new Map<string, Lane | Crowd>();
  /** The text of the current event's key. */
  key: string | undefined = undefined;
  /** Tells triggers where to look. Spaces may share one, which costs only a lookup. */
  readonly bit: number;
  readonly keyless = new KeylessEvents();
  private readonly readers: readonly ((event: object) => unknown)[];
  private readonly readOnly: ((event: object) => unknown) | null;
  /** The last lookup, since a lane is often sought, and then added or removed, under one key. */
  private lastKey: string | null = null;
  private lastEntry: Lane | Crowd | undefined = undefined;

  constructor(id: string, keyBy: readonly string[], bit: number) {
    this.id = id;
    this.keyBy = keyBy;
    this.bit = bit;
    this.readers = keyBy.map((path) => plainPathReader(path));
    this.readOnly = keyBy.length === 1 ? (this.readers[0] ?? null) : null;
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

  entryOf(key: string): Lane | Crowd | undefined {
    if (key !== this.lastKey) {
      this.lastKey = key;
      this.lastEntry = this.keys.get(key);
    }
    return this.lastEntry;
  }

  find(rule: Rule, key: string): Lane | null {
    const entry = this.entryOf(key);
    if (entry === undefined) return null;
    if (entry instanceof Crowd) return entry.byRule.get(rule) ?? null;
    let lane: Lane | null = entry;
    while (lane !== null && lane.rule !== rule) lane = lane.sibling;
    return lane;
  }

  add(lane: Lane): void {
    const entry = this.entryOf(lane.key);
    if (entry === undefined) {
      this.put(lane.key, lane);
      return;
    }
    if (entry instanceof Crowd) {
      entry.add(lane);
      return;
    }
    let last = entry;
    let length = 1;
    for (; last.sibling !== null; length++) last = last.sibling;
    last.sibling = lane;
    if (length < MAX_CHAIN) return;
    const crowd = new Crowd();
    for (let member: Lane | null = entry; member !== null; ) {
      const next: Lane | null = member.sibling;
      member.sibling = null;
      crowd.add(member);
      member = next;
    }
    this.put(lane.key, crowd);
  }

  remove(lane: Lane): void {
    const { key, sibling } = lane;
    const entry = this.entryOf(key) as Lane | Crowd;
    lane.sibling = null;
    if (entry instanceof Crowd) {
      entry.remove(lane);
      if (entry.byRule.size === 0) this.put(key, null);
    } else if (entry !== lane) {
      let before = entry;
      while (before.sibling !== lane) before = before.sibling as Lane;
      before.sibling = sibling;
    } else this.put(key, sibling);
  }

  /** For the key last looked up. */
  private put(key: string, entry: Lane | Crowd | null): void {
    if (entry === null) this.keys.delete(key);
    else this.keys.set(key, entry);
    this.lastEntry = entry ?? undefined;
  }

  private textOfSeveral(event: object): string | undefined {
    const texts = this.readers.map((read) => keyText(read(event)));
    return texts.includes(undefined) ? undefined : JSON.stringify(texts);
  }
}
