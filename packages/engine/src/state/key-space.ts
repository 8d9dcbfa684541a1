/** The lanes of all rules with one `keyBy`, so that an event's key is looked up once for all of them. */
import { type Arena, NONE } from "./arena.ts";
import { KeyTable } from "./key-table.ts";
import { CompoundKey, hashText } from "./key-text.ts";
import { IN_DIRECTORY, LANE_KEY_HASH, LANE_RULE, LANE_SIBLING, type Lane } from "./records.ts";

/** A rule, as far as its lanes are filed by it. */
export interface LaneOwner {
  readonly number: number;
  readonly wakeList: readonly number[];
}

/** The lanes of a key that many rules have partial matches for. */
export class Directory {
  readonly byRule = new Map<number, Lane>();
  readonly byWake = new Map<number, Set<Lane>>();

  add({ number, wakeList }: LaneOwner, lane: Lane): void {
    this.byRule.set(number, lane);
    for (const wake of wakeList) {
      const lanes = this.byWake.get(wake);
      if (lanes) lanes.add(lane);
      else this.byWake.set(wake, new Set<Lane>().add(lane));
    }
  }

  remove({ number, wakeList }: LaneOwner, lane: Lane): void {
    this.byRule.delete(number);
    for (const wake of wakeList) {
      const lanes = this.byWake.get(wake) as Set<Lane>;
      if (lanes.size === 1) this.byWake.delete(wake);
      else lanes.delete(lane);
    }
  }
}

/** Up to this many lanes of one key are chained, and searched one by one. */
const MAX_CHAIN = 24;

const UNKNOWN = -1 as Lane;

export class KeySpace {
  /** The rules that use it. */
  users = 0;
  /** Set for a key of several parts, which the caller fills for each event. */
  protected readonly compound: CompoundKey | null;
  /** The current event's key, once it is needed. */
  private text: string | null = null;
  /** The first lane of the current event's key and the key's hash, once they have been looked up. */
  private first = UNKNOWN;
  private hash = 0;
  /** The first lane of a chain, or any of a directory. A key with no partial match has no entry. */
  private keys: KeyTable;
  private readonly directories = new Map<string, Directory>();
  private readonly arena: Arena;
  private readonly owners: readonly (LaneOwner | null)[];

  /** `owners` holds the rules by their numbers. */
  constructor(arena: Arena, partCount: number, owners: readonly (LaneOwner | null)[]) {
    this.arena = arena;
    this.owners = owners;
    this.keys = new KeyTable(arena);
    this.compound = partCount > 1 ? new CompoundKey(new Array<string>(partCount).fill("")) : null;
  }

  /** The text of the current event's key, which must have one. */
  get key(): string {
    if (this.text === null) {
      const first = this.firstLane();
      this.text = first === NONE ? (this.compound as CompoundKey).text() : this.arena.getValue<string>(first);
    }
    return this.text;
  }

  /** Of the current event's key. */
  firstLane(): Lane {
    if (this.first !== UNKNOWN) return this.first;
    const { compound } = this;
    if (compound === null) {
      this.hash = hashText(this.text as string);
      this.first = this.keys.find(this.text as string, this.hash);
    } else {
      this.hash = compound.hash();
      this.first = this.keys.findCompound(compound, this.hash);
    }
    return this.first;
  }

  /** Of the current event's key, once it has been looked up. */
  get keyHash(): number {
    return this.hash;
  }

  hashOf(key: string): number {
    return this.compound === null ? hashText(key) : new CompoundKey(JSON.parse(key)).hash();
  }

  /** For a lane that is `IN_DIRECTORY`. */
  directoryOf(lane: Lane): Directory {
    return this.directories.get(this.arena.getValue(lane)) as Directory;
  }

  /** A rule's lane for the current event's key. */
  find(rule: LaneOwner): Lane {
    return this.findFrom(this.firstLane(), rule);
  }

  /** A rule's lane for the key of another lane. */
  findBeside(lane: Lane, rule: LaneOwner): Lane {
    return this.findFrom(this.firstOf(lane), rule);
  }

  /** All lanes of a lane's key. */
  lanesBeside(lane: Lane): Lane[] {
    const { arena } = this;
    if (arena.get(lane, LANE_SIBLING) === IN_DIRECTORY) return [...this.directoryOf(lane).byRule.values()];
    const lanes: Lane[] = [];
    for (let at = this.users === 1 ? lane : this.firstOf(lane); at !== NONE; at = arena.get(at, LANE_SIBLING))
      lanes.push(at);
    return lanes;
  }

  add(rule: LaneOwner, lane: Lane): void {
    const first = this.users === 1 ? NONE : this.firstOf(lane);
    this.first = UNKNOWN;
    this.arena.set(lane, LANE_SIBLING, NONE);
    if (first === NONE) this.keys.add(lane);
    else this.addBeside(first, rule, lane);
  }

  remove(rule: LaneOwner, lane: Lane): void {
    this.first = UNKNOWN;
    if (this.users === 1 && this.arena.get(lane, LANE_SIBLING) === NONE) this.keys.remove(lane);
    else this.removeAmongOthers(rule, lane);
  }

  private addBeside(first: Lane, rule: LaneOwner, lane: Lane): void {
    const { arena } = this;
    if (arena.get(first, LANE_SIBLING) === IN_DIRECTORY) {
      arena.set(lane, LANE_SIBLING, IN_DIRECTORY);
      this.directoryOf(first).add(rule, lane);
    } else {
      let last: Lane = first;
      let length = 1;
      for (; arena.get(last, LANE_SIBLING) !== NONE; length++) last = arena.get(last, LANE_SIBLING);
      arena.set(last, LANE_SIBLING, lane);
      if (length >= MAX_CHAIN) this.formDirectory(first);
    }
  }

  private removeAmongOthers(rule: LaneOwner, lane: Lane): void {
    const { arena } = this;
    const first = this.firstOf(lane);
    const sibling = arena.get(lane, LANE_SIBLING);
    const successor = sibling === IN_DIRECTORY ? this.leaveDirectory(rule, lane) : sibling;
    if (first === lane) {
      if (successor === NONE) this.keys.remove(lane);
      else this.keys.replace(lane, successor);
    } else if (sibling !== IN_DIRECTORY) {
      let before = first;
      while (arena.get(before, LANE_SIBLING) !== lane) before = arena.get(before, LANE_SIBLING);
      arena.set(before, LANE_SIBLING, sibling);
    }
  }

  /** For when the arena has been cleared. */
  forgetLanes(): void {
    this.keys = new KeyTable(this.arena);
    this.directories.clear();
    this.first = UNKNOWN;
  }

  /** Makes a key the current one. It is null for a compound key, whose parts have been filled. */
  protected turnToKey(text: string | null): void {
    this.text = text;
    this.first = UNKNOWN;
  }

  private findFrom(first: Lane, { number }: LaneOwner): Lane {
    const { arena } = this;
    let lane = first;
    while (lane !== NONE && arena.get(lane, LANE_RULE) !== number) {
      const sibling = arena.get(lane, LANE_SIBLING);
      if (sibling === IN_DIRECTORY) return this.directoryOf(lane).byRule.get(number) ?? NONE;
      lane = sibling;
    }
    return lane;
  }

  private firstOf(lane: Lane): Lane {
    return this.keys.find(this.arena.getValue(lane), this.arena.get(lane, LANE_KEY_HASH));
  }

  private formDirectory(first: Lane): void {
    const { arena } = this;
    const directory = new Directory();
    for (let lane = first; lane !== NONE; ) {
      const sibling = arena.get(lane, LANE_SIBLING);
      arena.set(lane, LANE_SIBLING, IN_DIRECTORY);
      directory.add(this.owners[arena.get(lane, LANE_RULE)] as LaneOwner, lane);
      lane = sibling;
    }
    this.directories.set(arena.getValue(first), directory);
  }

  /** Returns a lane that stays, if there is one. */
  private leaveDirectory(rule: LaneOwner, lane: Lane): Lane {
    const directory = this.directoryOf(lane);
    directory.remove(rule, lane);
    const [other = NONE] = directory.byRule.values();
    if (other === NONE) this.directories.delete(this.arena.getValue(lane));
    return other;
  }
}
