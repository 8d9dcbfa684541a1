/** The keys of all rules with one `keyBy`, so that an event's key is read and looked up once for all of them. */
import { keyText, plainPathReader } from "@weir/conditions";
import type { Rule } from "../rules/rule.ts";
import { NONE } from "./arena.ts";
import { Crowd } from "./crowd.ts";
import { hashKey, KeyTable } from "./key-table.ts";
import { KeylessEvents } from "./keyless.ts";
import { addLane, IN_CROWD, LANE_KEY_HASH, LANE_RULE, LANE_SIBLING, type Lane } from "./lane.ts";
import type { Store } from "./store.ts";

/** Up to this many lanes of one key are chained, and searched one by one. */
const MAX_CHAIN = 12;

const UNKNOWN = -1;

export class KeySpace {
  /** The text of the current event's key. */
  key: string | undefined = undefined;
  /** Tells triggers where to look. Spaces may share one, which costs only a lookup. */
  readonly bit: number;
  readonly id: string;
  readonly keyBy: readonly string[];
  users = 0;
  readonly keyless = new KeylessEvents();
  /** The first lane of a chain, or any of a crowd. A key with no partial match has no entry. */
  private keys: KeyTable;
  private readonly crowds = new Map<string, Crowd>();
  private readonly store: Store;
  private readonly readers: readonly ((event: object) => unknown)[];
  private readonly readOnly: ((event: object) => unknown) | null;
  /** The first lane of the current event's key and the key's hash, once they have been looked up. */
  private first = UNKNOWN;
  private hash = 0;

  constructor(id: string, keyBy: readonly string[], bit: number, store: Store) {
    this.id = id;
    this.keyBy = keyBy;
    this.bit = bit;
    this.store = store;
    this.keys = new KeyTable(store.arena);
    this.readers = keyBy.map((path) => plainPathReader(path));
    this.readOnly = keyBy.length === 1 ? (this.readers[0] ?? null) : null;
  }

  /** Makes an event the current one. Returns whether it has a key. */
  turnTo(event: object): boolean {
    const key = this.textOf(event);
    this.key = key;
    this.first = UNKNOWN;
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
  firstLane(): Lane {
    if (this.first === UNKNOWN) {
      this.hash = hashKey(this.key as string);
      this.first = this.keys.find(this.key as string, this.hash);
    }
    return this.first;
  }

  /** For a lane that is `IN_CROWD`. */
  crowdOf(lane: Lane): Crowd {
    return this.crowds.get(this.store.arena.getValue(lane)) as Crowd;
  }

  /** A rule's lane for the current event's key. */
  find(rule: Rule): Lane {
    const { arena } = this.store;
    let lane = this.firstLane();
    while (lane !== NONE && arena.get(lane, LANE_RULE) !== rule.number) {
      const sibling = arena.get(lane, LANE_SIBLING);
      if (sibling === IN_CROWD) return this.crowdOf(lane).byRule.get(rule) ?? NONE;
      lane = sibling;
    }
    return lane;
  }

  /** The same, or else a new one, which is not added until it has a partial match. */
  laneFor(rule: Rule): Lane {
    return this.find(rule) || addLane(this.store.arena, rule, this.key as string, this.hash);
  }

  add(rule: Rule, lane: Lane): void {
    const { arena } = this.store;
    const first = this.firstOf(lane, NONE);
    this.first = UNKNOWN;
    if (first === NONE) {
      this.keys.add(lane);
    } else if (arena.get(first, LANE_SIBLING) === IN_CROWD) {
      arena.set(lane, LANE_SIBLING, IN_CROWD);
      this.crowdOf(first).add(rule, lane);
    } else {
      let last = first;
      let length = 1;
      for (; arena.get(last, LANE_SIBLING) !== NONE; length++) last = arena.get(last, LANE_SIBLING);
      arena.set(last, LANE_SIBLING, lane);
      if (length >= MAX_CHAIN) this.formCrowd(first);
    }
  }

  remove(rule: Rule, lane: Lane): void {
    const { arena } = this.store;
    const first = this.firstOf(lane, lane);
    const sibling = arena.get(lane, LANE_SIBLING);
    const successor = sibling === IN_CROWD ? this.leaveCrowd(rule, lane) : sibling;
    this.first = UNKNOWN;
    if (first === lane) {
      if (successor === NONE) this.keys.remove(lane);
      else this.keys.replace(lane, successor);
    } else if (sibling !== IN_CROWD) {
      let before = first;
      while (arena.get(before, LANE_SIBLING) !== lane) before = arena.get(before, LANE_SIBLING);
      arena.set(before, LANE_SIBLING, sibling);
    }
  }

  /** For when the arena has been cleared. */
  forgetLanes(): void {
    this.keys = new KeyTable(this.store.arena);
    this.crowds.clear();
    this.first = UNKNOWN;
  }

  /** The first lane of a lane's key. With one rule there is no other to look for, and it is `ifAlone`. */
  private firstOf(lane: Lane, ifAlone: Lane): Lane {
    const { arena } = this.store;
    return this.users === 1 ? ifAlone : this.keys.find(arena.getValue(lane), arena.get(lane, LANE_KEY_HASH));
  }

  private formCrowd(first: Lane): void {
    const { store } = this;
    const crowd = new Crowd();
    for (let lane = first; lane !== NONE; ) {
      const sibling = store.arena.get(lane, LANE_SIBLING);
      store.arena.set(lane, LANE_SIBLING, IN_CROWD);
      crowd.add(store.ruleOf(lane), lane);
      lane = sibling;
    }
    this.crowds.set(store.arena.getValue(first), crowd);
  }

  /** Returns a lane that stays, if there is one. */
  private leaveCrowd(rule: Rule, lane: Lane): Lane {
    const crowd = this.crowdOf(lane);
    crowd.remove(rule, lane);
    const [other = NONE] = crowd.byRule.values();
    if (other === NONE) this.crowds.delete(this.store.arena.getValue(lane));
    return other;
  }

  private textOfSeveral(event: object): string | undefined {
    const texts = this.readers.map((read) => keyText(read(event)));
    return texts.includes(undefined) ? undefined : JSON.stringify(texts);
  }
}
