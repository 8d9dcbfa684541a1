/**
 * Partial matches are records in one array of 32-bit words, named by their address. As objects they took
 * twice the memory and twice the time: they live about as long as a window, so the collector copied each,
 * and by the time one was needed again it had left the processor's caches.
 *
 * A record has an even number of words, at least eight, and one slot beside it for a JavaScript value.
 * Lists are rings of links inside the records, so joining and leaving one costs a few stores.
 */

/** No record has this address. */
export const NONE = 0;

/** A link is two words: the addresses of the next link and of the one before. A ring starts at a link of its own. */
const NEXT = 0;
const BEFORE = 1;

const SMALLEST_RECORD = 8;
const FIRST_WORDS = 512;
/** A page has a value for every eighth of 2^13 words. */
const PAGE_BITS = 13;
const PAGE_MASK = 1023;
/** Below this, giving memory back is not worth moving anything. */
const KEPT_WORDS = 2 ** 18;

export class Arena {
  private ints = new Int32Array(0);
  private floats = new Float64Array(0);
  /** In pages, because doubling one array could exhaust the heap in a single step. */
  private values: unknown[][] = [];
  /** By size, the last record freed. Its first word names the one freed before. */
  private readonly freed: Int32Array;
  private top = SMALLEST_RECORD;
  private used = 0;
  private sparseBelow = 0;

  constructor(largestRecord: number) {
    this.freed = new Int32Array(largestRecord + 1);
  }

  /** Whether so little is in use that the records should move to a smaller array. */
  get sparse(): boolean {
    return this.used < this.sparseBelow;
  }

  /** The words hold whatever they held before. */
  allocate(words: number): number {
    const record = this.freed[words] as number;
    this.used += words;
    if (record === NONE) return this.extend(words);
    this.freed[words] = this.ints[record] as number;
    return record;
  }

  /** Its value must have been set to null. */
  free(record: number, words: number): void {
    this.ints[record] = this.freed[words] as number;
    this.freed[words] = record;
    this.used -= words;
  }

  clear(): void {
    this.ints = new Int32Array(0);
    this.floats = new Float64Array(0);
    this.values = [];
    this.freed.fill(NONE);
    this.top = SMALLEST_RECORD;
    this.used = this.sparseBelow = 0;
  }

  get(record: number, field: number): number {
    return this.ints[record + field] as number;
  }

  set(record: number, field: number, value: number): void {
    this.ints[record + field] = value;
  }

  /** Returns the new value. */
  add(record: number, field: number, change: number): number {
    const value = this.get(record, field) + change;
    this.set(record, field, value);
    return value;
  }

  /** A float takes two words, from an even one. */
  getFloat(record: number, field: number): number {
    return this.floats[(record + field) >> 1] as number;
  }

  setFloat(record: number, field: number, value: number): void {
    this.floats[(record + field) >> 1] = value;
  }

  getValue<Value>(record: number): Value {
    return (this.values[record >> PAGE_BITS] as unknown[])[(record >> 3) & PAGE_MASK] as Value;
  }

  setValue(record: number, value: unknown): void {
    (this.values[record >> PAGE_BITS] as unknown[])[(record >> 3) & PAGE_MASK] = value;
  }

  /** An empty ring in a record of its own. */
  allocateRing(): number {
    const ring = this.allocate(SMALLEST_RECORD);
    this.emptyRing(ring);
    return ring;
  }

  freeRing(ring: number): void {
    this.free(ring, SMALLEST_RECORD);
  }

  emptyRing(ring: number): void {
    const { ints } = this;
    ints[ring + NEXT] = ring;
    ints[ring + BEFORE] = ring;
  }

  /** The ring itself, after its last link. */
  next(link: number): number {
    return this.ints[link] as number;
  }

  before(link: number): number {
    return this.ints[link + BEFORE] as number;
  }

  isEmpty(ring: number): boolean {
    return this.ints[ring] === ring;
  }

  /** Given a ring, this appends to it. */
  insertBefore(successor: number, link: number): void {
    const { ints } = this;
    const before = ints[successor + BEFORE] as number;
    ints[link + NEXT] = successor;
    ints[link + BEFORE] = before;
    ints[before + NEXT] = link;
    ints[successor + BEFORE] = link;
  }

  unlink(link: number): void {
    const { ints } = this;
    const next = ints[link + NEXT] as number;
    const before = ints[link + BEFORE] as number;
    ints[before + NEXT] = next;
    ints[next + BEFORE] = before;
  }

  /** The records of a ring, whose links stand at `field`. */
  list(ring: number, field: number): number[] {
    const records: number[] = [];
    for (let link = this.next(ring); link !== ring; link = this.next(link)) records.push(link - field);
    return records;
  }

  private extend(words: number): number {
    const record = this.top;
    this.top += words;
    if (this.top > this.ints.length) {
      const capacity = Math.max(FIRST_WORDS, 8 * Math.ceil((1.5 * this.top) / 8));
      const ints = new Int32Array(capacity);
      ints.set(this.ints);
      this.ints = ints;
      this.floats = new Float64Array(ints.buffer);
      this.sparseBelow = capacity > KEPT_WORDS ? capacity >> 3 : 0;
    }
    if (this.values.length === record >> PAGE_BITS) this.values.push(new Array(PAGE_MASK + 1).fill(null));
    return record;
  }
}
