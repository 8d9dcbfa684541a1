/**
 * A result's id hashes its rule, key, times and size, and its rank among that key's results of the same
 * moment. Nothing about other keys or rules goes in, so engines that split the keys between them give
 * the same ids as one that sees all. A running number would be cheaper, but would not survive that, and
 * would repeat on other input.
 */

const DIGITS = Uint8Array.from("0123456789abcdefghjkmnpqrstvwxyz", (digit) => digit.charCodeAt(0));
const asFloat = new Float64Array(1);
const asWords = new Int32Array(asFloat.buffer);

/** Three lanes of 32 bits, of which an id shows 80. */
const lanes = new Int32Array(3);

function mix(word: number): void {
  const a = Math.imul((lanes[0] as number) ^ word, 0x9e3779b1);
  const b = Math.imul((lanes[1] as number) + word, 0x85ebca6b);
  const c = Math.imul((lanes[2] as number) ^ word, 0xc2b2ae35);
  lanes[0] = (a ^ (a >>> 15)) + c;
  lanes[1] = (b ^ (b >>> 13)) + a;
  lanes[2] = (c ^ (c >>> 16)) + b;
}

function mixNumber(number: number): void {
  // NaN has many spellings in bits, and zero has two.
  asFloat[0] = Number.isNaN(number) ? Number.MIN_VALUE : number + 0;
  mix(asWords[0] as number);
  mix(asWords[1] as number);
}

function mixText(text: string): void {
  let at = 1;
  for (; at < text.length; at += 2) mix((text.charCodeAt(at - 1) << 16) | text.charCodeAt(at));
  mix(at === text.length ? (text.charCodeAt(at - 1) << 16) ^ text.length : text.length);
}

function mixContent(event: object): void {
  try {
    for (const value of Object.values(event)) {
      if (typeof value === "string") mixText(value);
      else if (typeof value === "number") mixNumber(value);
      else if (typeof value === "object") mixText(JSON.stringify(value));
      else if (value !== undefined) mixText(String(value));
    }
  } catch {
    // A cycle or a getter that throws: what was read until then serves as well.
  }
}

const digit = (word: number, shift: number): number => DIGITS[(word >>> shift) & 31] as number;

function digest(): string {
  mix(0);
  mix(0);
  const a = lanes[0] as number;
  const b = lanes[1] as number;
  const c = lanes[2] as number;
  // biome-ignore format: five or six digits from each lane
  return String.fromCharCode(
    digit(a, 27), digit(a, 22), digit(a, 17), digit(a, 12), digit(a, 7), digit(a, 2),
    digit(b, 27), digit(b, 22), digit(b, 17), digit(b, 12), digit(b, 7),
    digit(c, 27), digit(c, 22), digit(c, 17), digit(c, 12), digit(c, 7),
  );
}

export interface SavedRanks {
  moment: number | null;
  ranks: [key: string, count: number][];
  untimed: number;
}

export class ResultIds {
  private readonly seedA: number;
  private readonly seedB: number;
  private readonly seedC: number;
  /** Of the last result that had a place in time. */
  moment = Number.NaN;
  /** Most moments have one result, so the first key's count needs no map. */
  private firstKey = "";
  private firstCount = 0;
  private otherCounts: Map<string, number> | null = null;
  /** Results so far that had none. */
  untimed = 0;

  constructor(ruleId: string) {
    lanes.set([1, 2, 3]);
    mixText(ruleId);
    this.seedA = lanes[0] as number;
    this.seedB = lanes[1] as number;
    this.seedC = lanes[2] as number;
  }

  /** `content` is an event to tell results apart by, where no key or no time does. */
  next(
    key: string,
    moment: number,
    start: number,
    end: number,
    shape: number,
    content: object | null,
  ): string {
    lanes[0] = this.seedA;
    lanes[1] = this.seedB;
    lanes[2] = this.seedC;
    mixText(key);
    mixNumber(start);
    mixNumber(end);
    if (moment !== end) mixNumber(moment);
    mix(shape);
    mix(Number.isNaN(moment) ? this.untimed++ : this.rank(key, moment));
    if (content !== null) mixContent(content);
    return digest();
  }

  private rank(key: string, moment: number): number {
    if (moment !== this.moment) {
      this.moment = moment;
      this.firstKey = key;
      this.firstCount = 1;
      this.otherCounts = null;
      return 0;
    }
    if (key === this.firstKey) return this.firstCount++;
    this.otherCounts ??= new Map();
    const count = this.otherCounts.get(key) ?? 0;
    this.otherCounts.set(key, count + 1);
    return count;
  }

  save(): SavedRanks {
    const moment = Number.isFinite(this.moment) ? this.moment : null;
    return {
      moment,
      ranks: [[this.firstKey, this.firstCount], ...(this.otherCounts ?? [])],
      untimed: this.untimed,
    };
  }

  restore({ moment, ranks: [first = ["", 0], ...others], untimed }: SavedRanks): void {
    this.moment = moment ?? Number.NaN;
    [this.firstKey, this.firstCount] = first;
    this.otherCounts = others.length > 0 ? new Map(others) : null;
    this.untimed = untimed;
  }
}
