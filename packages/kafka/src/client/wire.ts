// Kafka's wire format, for the few requests whose needed versions kafkajs lacks. Later versions of a request
// are "flexible": lengths are varints that count from 1, and each structure ends in tagged fields.

export const UUID_BYTES = 16;

export class WireReader {
  readonly #bytes: Buffer;
  /** Asking a buffer for its memory is a call into the runtime, which `subarray` makes each time. */
  readonly #memory: ArrayBufferLike;
  readonly #isFlexible: boolean;
  at = 0;

  constructor(bytes: Buffer, isFlexible = false) {
    this.#bytes = bytes;
    this.#memory = bytes.buffer;
    this.#isFlexible = isFlexible;
  }

  /** Returns where the skipped bytes begin. */
  skip(length: number): number {
    this.at += length;
    return this.at - length;
  }

  int16(): number {
    return this.#bytes.readInt16BE(this.skip(2));
  }

  int32(): number {
    return this.#bytes.readInt32BE(this.skip(4));
  }

  int64(): bigint {
    return this.#bytes.readBigInt64BE(this.skip(8));
  }

  /** Seven bits a byte, lowest first. */
  unsignedVarint(): number {
    let value = 0;
    for (let weight = 1, byte = 0x80; byte >= 0x80; weight *= 0x80) {
      byte = this.#bytes[this.at++] as number;
      value += (byte & 0x7f) * weight;
    }
    return value;
  }

  /** The sign is in the lowest bit. */
  varint(): number {
    const value = this.unsignedVarint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  bytes(length: number): Buffer | null {
    if (length < 0) return null;
    const { byteOffset, length: end } = this.#bytes;
    const start = Math.min(this.skip(length), end);
    return Buffer.from(this.#memory, byteOffset + start, Math.min(length, end - start));
  }

  /** The length of an array or of bytes, which is -1 for null. */
  length(): number {
    return this.#isFlexible ? this.unsignedVarint() - 1 : this.int32();
  }

  text(): string {
    return this.bytes(this.#isFlexible ? this.length() : this.int16())?.toString() ?? "";
  }

  structures<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.length(); left > 0; left--) {
      items.push(read());
      this.skipTags();
    }
    return items;
  }

  skipTags(): void {
    for (let left = this.#isFlexible ? this.unsignedVarint() : 0; left > 0; left--) {
      this.unsignedVarint();
      this.skip(this.unsignedVarint());
    }
  }
}

export class WireWriter {
  readonly #parts: Buffer[] = [];
  readonly #isFlexible: boolean;

  constructor(isFlexible: boolean) {
    this.#isFlexible = isFlexible;
  }

  raw(bytes: Buffer): this {
    this.#parts.push(bytes);
    return this;
  }

  int8(value: number): this {
    return this.#integer(value, 1);
  }

  int16(value: number): this {
    return this.#integer(value, 2);
  }

  int32(value: number): this {
    return this.#integer(value, 4);
  }

  int64(value: number | string): this {
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeBigInt64BE(BigInt(value));
    return this.raw(bytes);
  }

  length(count: number): this {
    if (!this.#isFlexible) return this.int32(count);
    let rest = count + 1;
    for (; rest >= 0x80; rest >>>= 7) this.raw(Buffer.of((rest & 0x7f) | 0x80));
    return this.raw(Buffer.of(rest));
  }

  text(value: string): this {
    const bytes = Buffer.from(value);
    return (this.#isFlexible ? this.length(bytes.length) : this.int16(bytes.length)).raw(bytes);
  }

  /** Ends a structure. */
  noTags(): this {
    return this.#isFlexible ? this.int8(0) : this;
  }

  finish(): Buffer {
    return Buffer.concat(this.#parts);
  }

  #integer(value: number, size: number): this {
    const bytes = Buffer.allocUnsafe(size);
    bytes.writeIntBE(value, 0, size);
    return this.raw(bytes);
  }
}

/** One request, and the way to read its answer. Headers and closing tags are the connection's business. */
export interface Exchange<Answer> {
  api: "Fetch" | "Metadata" | "InitProducerId";
  version: number;
  isFlexible: boolean;
  write(request: WireWriter): void;
  /** Begins after the throttle time, with which each of these answers opens. */
  read(answer: WireReader): Answer;
}
