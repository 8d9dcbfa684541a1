/**
 * XXH64, which zstd's checksum is the low half of. fzstd does not check it, and without it a damaged file
 * would be read as other events. Numbers are pairs of 32-bit halves, since BigInt is a hundred times slower.
 */

const PRIMES = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
] as const;
const [P1, P2, P3, P4, P5] = PRIMES;
const [P1_HIGH, P1_LOW, P2_HIGH, P2_LOW] = [0x9e3779b1 | 0, 0x85ebca87 | 0, 0xc2b2ae3d | 0, 0x27d4eb4f];
const STRIPE = 32;

const wrap = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => wrap((wrap(value) << bits) | (wrap(value) >> (64n - bits)));
const round = (sum: bigint, input: bigint) => wrap(rotate(sum + input * P2, 31n) * P1);

export class Xxh64 {
  readonly #lanes = new DataView(new ArrayBuffer(STRIPE));
  /** The bytes that do not yet fill a stripe. */
  readonly #rest = new Uint8Array(STRIPE);
  #length = 0;

  constructor() {
    for (const [lane, start] of [P1 + P2, P2, 0n, -P1].entries())
      this.#lanes.setBigUint64(lane * 8, wrap(start), true);
  }

  update(bytes: Uint8Array): void {
    const held = this.#length % STRIPE;
    this.#length += bytes.length;
    const from = held === 0 ? 0 : Math.min(STRIPE - held, bytes.length);
    this.#rest.set(bytes.subarray(0, from), held);
    if (held + from === STRIPE) this.#mix(this.#rest, 0, STRIPE);
    const to = bytes.length - ((bytes.length - from) % STRIPE);
    this.#mix(bytes, from, to);
    this.#rest.set(bytes.subarray(to));
  }

  low32(): number {
    let hash: bigint = P5;
    if (this.#length >= STRIPE) {
      const lanes = [0, 8, 16, 24].map((at) => this.#lanes.getBigUint64(at, true));
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, at) => sum + rotate(lanes[at] as bigint, bits), 0n);
      for (const lane of lanes) hash = wrap((wrap(hash) ^ round(0n, lane)) * P1 + P4);
    }
    hash = wrap(hash + BigInt(this.#length));
    const rest = new DataView(this.#rest.buffer, 0, this.#length % STRIPE);
    let at = 0;
    for (; at + 8 <= rest.byteLength; at += 8)
      hash = wrap(rotate(hash ^ round(0n, rest.getBigUint64(at, true)), 27n) * P1 + P4);
    for (; at + 4 <= rest.byteLength; at += 4)
      hash = wrap(rotate(hash ^ wrap(BigInt(rest.getUint32(at, true)) * P1), 23n) * P2 + P3);
    for (; at < rest.byteLength; at++)
      hash = wrap(rotate(hash ^ wrap(BigInt(rest.getUint8(at)) * P5), 11n) * P1);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }

  /** `round` for each of the four lanes of each stripe. */
  #mix(bytes: Uint8Array, from: number, to: number): void {
    const input = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let lane = 0; lane < STRIPE; lane += 8) {
      let low = this.#lanes.getInt32(lane, true);
      let high = this.#lanes.getInt32(lane + 4, true);
      for (let at = from + lane; at < to; at += STRIPE) {
        const inputLow = input.getInt32(at, true);
        const sumLow = (low + Math.imul(inputLow, P2_LOW)) | 0;
        const carry = sumLow >>> 0 < low >>> 0 ? 1 : 0;
        const sumHigh =
          (high + highOfProduct(input.getInt32(at + 4, true), inputLow, P2_HIGH, P2_LOW) + carry) | 0;
        const turnedLow = (sumLow << 31) | (sumHigh >>> 1);
        high = highOfProduct((sumHigh << 31) | (sumLow >>> 1), turnedLow, P1_HIGH, P1_LOW);
        low = Math.imul(turnedLow, P1_LOW);
      }
      this.#lanes.setInt32(lane, low, true);
      this.#lanes.setInt32(lane + 4, high, true);
    }
  }
}

function highOfProduct(aHigh: number, aLow: number, bHigh: number, bLow: number): number {
  const a0 = aLow & 0xffff;
  const a1 = aLow >>> 16;
  const b0 = bLow & 0xffff;
  const b1 = bLow >>> 16;
  const first = (Math.imul(a1, b0) + (Math.imul(a0, b0) >>> 16)) | 0;
  const second = (Math.imul(a0, b1) + (first & 0xffff)) | 0;
  return (
    (Math.imul(a1, b1) + (first >>> 16) + (second >>> 16) + Math.imul(aHigh, bLow) + Math.imul(aLow, bHigh)) |
    0
  );
}
