/**
 * Partial matches are records in one array of 32-bit words, named by their address. As objects they took
 * twice the memory and twice the time: they live about as long as a window, so the collector copied each,
 * and by the time one was needed again it had left the processor's caches.
 *
 * A record has an even number of words, at least eight, and one slot beside it for a JavaScript value.
 * Lists are rings of links inside the records, so joining and leaving one costs a few stores.
 */

declare const brand: unique symbol;

/** The address of a record. Its kind exists only for the type checker, which keeps kinds from being mixed up. */
export type Handle<Kind extends string> = number & { readonly [brand]: Kind };

/** Where a kind of record keeps a value. */
export type Field<Record, Value = number> = number & { readonly [brand]: (record: Record) => Value };

/** No record has this address. */
export const NONE = 0 as Handle<never>;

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
/** Moving this many takes tens of milliseconds, since that code seldom runs. More move only out of a far larger array. */
const QUICK_WORDS = 2 ** 16;

export class Arena {
  /**
   * The few functions that make and free records write these directly. The compiler inlines only so many calls
   * into one function, and accessors would use them all up. Allocating may replace both arrays.
   */
  ints = new Int32Array(0);
  floats = new Float64Array(0);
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
  allocate<Record extends number>(words: number): Record {
    const record = this.freed[words] as Record;
    this.used += words;
    if (record === 0) return this.extend(words) as Record;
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

  get<Record extends number, Value>(record: NoInfer<Record>, field: Field<Record, Value>): Value {
    return this.ints[record + field] as Value;
  }

  set<Record extends number, Value extends number>(
    record: NoInfer<Record>,
    field: Field<Record, Value>,
    value: NoInfer<Value>,
  ): void {
    this.ints[record + field] = value;
  }

  /** Returns the new value. */
  add<Record extends number>(record: NoInfer<Record>, field: Field<Record>, change: number): number {
    const value = this.get(record, field) + change;
    this.set(record, field, value);
    return value;
  }

  /** A float takes two words, from an even one. */
  getFloat<Record extends number>(record: NoInfer<Record>, field: Field<Record>): number {
    return this.floats[(record + field) >> 1] as number;
  }

  setFloat<Record extends number>(record: NoInfer<Record>, field: Field<Record>, value: number): void {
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
    const ring = this.allocate<number>(SMALLEST_RECORD);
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

  /** The first record of a ring, whose links stand at `field`. */
  first<Record extends number>(ring: number, field: Field<Record>): Record {
    const link = this.next(ring);
    return (link === ring ? NONE : link - field) as Record;
  }

  last<Record extends number>(ring: number, field: Field<Record>): Record {
    const link = this.before(ring);
    return (link === ring ? NONE : link - field) as Record;
  }

  /** The records of a ring, whose links stand at `field`. */
  list<Record extends number>(ring: number, field: Field<Record>): Record[] {
    const records: Record[] = [];
    for (let link = this.next(ring); link !== ring; link = this.next(link))
      records.push((link - field) as Record);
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
      this.sparseBelow =
        capacity > KEPT_WORDS ? Math.min(capacity >> 3, Math.max(QUICK_WORDS, capacity >> 10)) : 0;
    }
    if (this.values.length === record >> PAGE_BITS) this.values.push(new Array(PAGE_MASK + 1).fill(null));
    return record;
  }
}
