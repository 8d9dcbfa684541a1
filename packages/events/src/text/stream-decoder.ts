import { joinBytes, NO_BYTES } from "./bytes.ts";
import { type Codec, canonicalEncoding, createCodec } from "./codecs.ts";
import { guessEncoding, markedEncoding, unmarkedUtf16 } from "./detect-encoding.ts";

/** `more`: input goes on. `pause`: a live source is silent, so decide from what has come. `end`: no more. */
export type Flow = "more" | "pause" | "end";

const START_BYTES = 64;
const SAMPLE_BYTES = 32 * 1024;

/**
 * Bytes to text. ASCII passes at once; the encoding is chosen at the first other byte, from a sample
 * of fixed size, so that the choice does not depend on how the input was cut into chunks.
 */
export class StreamDecoder {
  /** Undefined while all was ASCII. */
  encoding: string | undefined;
  /** Whether the encoding is a legacy one that nothing in the file or the options names. */
  guessed = false;
  #codec: Codec | undefined;
  #held = NO_BYTES;
  #started = false;
  #firstText = true;
  readonly #utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(encoding?: string) {
    this.encoding = encoding === undefined ? undefined : canonicalEncoding(encoding);
  }

  get holding(): boolean {
    return this.#held.length > 0;
  }

  get damaged(): boolean {
    return this.#codec?.damaged ?? false;
  }

  decode(more: Uint8Array, flow: Flow): string {
    const bytes = joinBytes(this.#held, more);
    this.#held = NO_BYTES;
    const text = this.#decode(bytes, flow);
    if (!this.#firstText || text === "") return text;
    this.#firstText = false;
    return text.replace(/^\ufeff+/, "");
  }

  #decode(bytes: Uint8Array, flow: Flow): string {
    if (!this.#started) {
      if (flow !== "end" && bytes.length < (flow === "more" ? START_BYTES : 4)) return this.#hold(bytes);
      this.#started = true;
      this.encoding = markedEncoding(bytes) ?? this.encoding ?? unmarkedUtf16(bytes.subarray(0, START_BYTES));
    }
    if (this.encoding === undefined) return this.#decodeUnknown(bytes, flow);
    this.#codec ??= createCodec(this.encoding);
    return this.#codec.decode(bytes, flow === "end");
  }

  #decodeUnknown(bytes: Uint8Array, flow: Flow): string {
    const text = this.#utf8.decode(bytes);
    if (text.length === bytes.length && !text.includes("\ufffd")) return text;
    const asciiLength = bytes.findIndex((byte) => byte >= 0x80);
    const ascii = text.slice(0, asciiLength);
    const rest = bytes.subarray(asciiLength);
    // A pause in the middle of a line may also be in the middle of a character.
    const ready = flow === "end" || (flow === "pause" && (rest.includes(10) || rest.includes(13)));
    if (!ready && rest.length < SAMPLE_BYTES) return ascii + this.#hold(rest);
    this.encoding = guessEncoding(rest.subarray(0, SAMPLE_BYTES));
    this.guessed = this.encoding !== "utf-8";
    return ascii + this.#decode(rest, flow);
  }

  /** Copies, because a source may use its buffer again. */
  #hold(bytes: Uint8Array): "" {
    this.#held = new Uint8Array(bytes);
    return "";
  }
}

/**
 * A whole file's text, without its byte order mark. The encoding is found as for event files.
 * Throws a `SyntaxError` that names the line if some bytes are invalid in it.
 */
export function decodeText(bytes: Uint8Array, encoding?: string): string {
  const decoder = new StreamDecoder(encoding);
  const text = decoder.decode(bytes, "end");
  const damage = decoder.damaged ? text.indexOf("\ufffd") : -1;
  if (damage < 0) return text;
  const line = text.slice(0, damage).split("\n").length;
  throw new SyntaxError(`line ${line} holds bytes that are not ${decoder.encoding?.toUpperCase()}`);
}
