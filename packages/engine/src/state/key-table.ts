/**
 * From a key's text to its first lane: open addressing over pairs of hash and lane, in one array. A `Map`
 * does the same at about three cache misses a lookup instead of one, and must look a key up to delete it.
 */
import { type Arena, NONE } from "./arena.ts";
import type { CompoundKey } from "./key-text.ts";
import { LANE_KEY_HASH, type Lane } from "./records.ts";

const FEWEST_SLOTS = 16;

export class KeyTable {
  private slots = new Int32Array(2 * FEWEST_SLOTS);
  /** A hash's home is its top bits. */
  private shift = Math.clz32(FEWEST_SLOTS) - 1;
  private count = 0;
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  find(key: string, hash: number): Lane {
    const { slots } = this;
    for (let at = this.home(hash); ; at = (at + 2) & (slots.length - 1)) {
      const lane = slots[at + 1] as Lane;
      if (lane === NONE || (slots[at] === hash && this.arena.getValue(lane) === key)) return lane;
    }
  }

  findCompound(key: CompoundKey, hash: number): Lane {
    const { slots } = this;
    for (let at = this.home(hash); ; at = (at + 2) & (slots.length - 1)) {
      const lane = slots[at + 1] as Lane;
      if (lane === NONE || (slots[at] === hash && key.spells(this.arena.getValue(lane)))) return lane;
    }
  }

  /** For a lane whose key is not here. */
  add(lane: Lane): void {
    if (++this.count > this.slots.length >> 2) this.resize(this.slots.length);
    this.place(this.arena.get(lane, LANE_KEY_HASH), lane);
  }

  /** Puts another lane of the same key in a lane's slot. */
  replace(lane: Lane, successor: Lane): void {
    this.slots[this.slotOf(lane) + 1] = successor;
  }

  remove(lane: Lane): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let hole = this.slotOf(lane);
    // Whatever had to pass the hole on the way from its home moves into it.
    for (let at = (hole + 2) & mask; slots[at + 1] !== NONE; at = (at + 2) & mask) {
      if (((at - this.home(slots[at] as number)) & mask) < ((at - hole) & mask)) continue;
      slots[hole] = slots[at] as number;
      slots[hole + 1] = slots[at + 1] as Lane;
      hole = at;
    }
    slots[hole + 1] = NONE;
    if (--this.count < slots.length >> 6 && slots.length > 64 * FEWEST_SLOTS) this.resize(slots.length >> 3);
  }

  private home(hash: number): number {
    return (hash >> this.shift) << 1;
  }

  private slotOf(lane: Lane): number {
    const { slots } = this;
    let at = this.home(this.arena.get(lane, LANE_KEY_HASH));
    while (slots[at + 1] !== lane) at = (at + 2) & (slots.length - 1);
    return at;
  }

  private place(hash: number, lane: Lane): void {
    const { slots } = this;
    let at = this.home(hash);
    while (slots[at + 1] !== NONE) at = (at + 2) & (slots.length - 1);
    slots[at] = hash;
    slots[at + 1] = lane;
  }

  private resize(slotCount: number): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * slotCount);
    this.shift = Math.clz32(slotCount) - 1;
    for (let at = 0; at < old.length; at += 2)
      if (old[at + 1] !== NONE) this.place(old[at] as number, old[at + 1] as Lane);
  }
}
