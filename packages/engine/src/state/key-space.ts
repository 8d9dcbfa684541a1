/** The keys of all rules with one `keyBy`, so that an event's key is read and looked up once for all of them. */
import { keyText, parsePlainPath, plainPathReader } from "@weir/conditions";
import type { Trigger } from "../dispatch/event-index.ts";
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
  readonly keys = new Map<string, Lane | Crowd>();
  /** The text of the current event's key. */
  key: string | undefined = undefined;
  /** The serial of the last event that could move a partial match here. */
  wokenAt = -1;
  readonly keyless = new KeylessEvents();
  private readonly readers: readonly ((event: object) => unknown)[];
  /** Set for a single field at the top of the event, which is read without a call. */
  private readonly name: string | null;

  constructor(id: string, keyBy: readonly string[]) {
    const [first] = keyBy;
    this.id = id;
    this.keyBy = keyBy;
    this.readers = keyBy.map((path) => plainPathReader(path));
    this.name =
      keyBy.length === 1 && first !== undefined && parsePlainPath(first)[0] === first ? first : null;
  }

  textOf(event: object): string | undefined {
    const { name, readers } = this;
    if (name !== null) {
      const value = Object.hasOwn(event, name) ? (event as Record<string, unknown>)[name] : null;
      return typeof value === "string" ? value : keyText(value);
    }
    if (readers.length === 0) return "";
    const texts = readers.map((read) => keyText(read(event)));
    return texts.includes(undefined) ? undefined : texts.length === 1 ? texts[0] : JSON.stringify(texts);
  }

  /** The key as results show it. */
  shownFor(event: object, asArray: boolean): unknown {
    if (asArray) return this.readers.map((read) => read(event));
    return this.name === null
      ? (this.readers[0]?.(event) ?? null)
      : (event as Record<string, unknown>)[this.name];
  }

  find(rule: Rule, key: string): Lane | null {
    const entry = this.keys.get(key);
    if (entry === undefined) return null;
    if (entry instanceof Crowd) return entry.byRule.get(rule) ?? null;
    let lane: Lane | null = entry;
    while (lane !== null && lane.rule !== rule) lane = lane.sibling;
    return lane;
  }

  add(lane: Lane): void {
    const entry = this.keys.get(lane.key);
    if (entry === undefined) {
      this.keys.set(lane.key, lane);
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
    this.keys.set(lane.key, crowd);
  }

  remove(lane: Lane): void {
    const { key, sibling } = lane;
    const entry = this.keys.get(key) as Lane | Crowd;
    lane.sibling = null;
    if (entry instanceof Crowd) {
      entry.remove(lane);
      if (entry.byRule.size === 0) this.keys.delete(key);
    } else if (entry !== lane) {
      let before = entry;
      while (before.sibling !== lane) before = before.sibling as Lane;
      before.sibling = sibling;
    } else if (sibling === null) this.keys.delete(key);
    else this.keys.set(key, sibling);
  }
}
