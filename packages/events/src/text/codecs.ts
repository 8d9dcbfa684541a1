import { joinBytes, NO_BYTES } from "./bytes.ts";

/** Decodes one encoding in pieces. Bytes that are invalid in it become U+FFFD. */
export interface Codec {
  decode(bytes: Uint8Array, last: boolean): string;
  /** Whether a U+FFFD may stand for invalid bytes, instead of having been written as such. */
  readonly damaged: boolean;
}

/** Throws a `RangeError` for an unknown label. */
export function canonicalEncoding(label: string): string {
  if (/^utf-?32[lb]e$/i.test(label)) return `utf-32${label.slice(-2).toLowerCase()}`;
  try {
    const { encoding } = new TextDecoder(label);
    return encoding === "gbk" ? "gb18030" : encoding;
  } catch {
    throw new RangeError(`Unknown encoding "${label}". Try utf-8, utf-16le, windows-1252 or gb18030.`);
  }
}

export function createCodec(encoding: string): Codec {
  if (encoding === "utf-8") return new Utf8Codec();
  if (encoding === "windows-1252") return windows1252();
  if (encoding.startsWith("utf-32")) return utf32(encoding === "utf-32le");
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const damaged = !encoding.startsWith("utf-16") && encoding !== "gb18030";
  return { decode: (bytes, last) => decoder.decode(bytes, { stream: !last }), damaged };
}

/** Cuts at whole characters itself, because Node decodes several times faster without `stream`. */
class Utf8Codec implements Codec {
  damaged = false;
  #rest = NO_BYTES;
  readonly #strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

  decode(more: Uint8Array, last: boolean): string {
    const bytes = joinBytes(this.#rest, more);
    const whole = bytes.subarray(0, last ? bytes.length : endOfWholeCharacters(bytes));
    this.#rest = Uint8Array.from(bytes.subarray(whole.length));
    if (!this.damaged) {
      try {
        return this.#strict.decode(whole);
      } catch {
        this.damaged = true;
      }
    }
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(whole);
  }
}

function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte < 0x80) break;
    const size = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    if (byte >= 0xc0) return size > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

const WINDOWS_1252_FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Node 20 decodes this encoding as ISO 8859-1, which has control characters where it has € and quotes. */
function windows1252(): Codec {
  const decoder = new TextDecoder("windows-1252");
  const mend = (character: string) => WINDOWS_1252_FROM_0X80.charAt(character.charCodeAt(0) - 0x80);
  return { decode: (bytes) => decoder.decode(bytes).replace(/[\x80-\x9f]/g, mend), damaged: false };
}

function utf32(littleEndian: boolean): Codec {
  let rest = NO_BYTES;
  const decode = (more: Uint8Array, last: boolean) => {
    const bytes = joinBytes(rest, more);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const characters = Array.from({ length: bytes.length >> 2 }, (_, index) => {
      const code = view.getUint32(index * 4, littleEndian);
      return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
    });
    rest = Uint8Array.from(bytes.subarray(characters.length * 4));
    return characters.join("") + (last && rest.length > 0 ? "\ufffd" : "");
  };
  return { decode, damaged: false };
}
