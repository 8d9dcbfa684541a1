import { isUtf8 } from "node:buffer";
import { decodeText } from "@weir/events";

export const NOT_UTF8 =
  'holds bytes that are not UTF-8. Send UTF-8, or name the encoding, as in "Content-Type: application/json; charset=gb18030".';

export interface BodyText {
  text: string;
  /** Some bytes were not UTF-8, and U+FFFD stands for them. */
  damaged: boolean;
}

/**
 * A legacy encoding is never guessed: a request is too short to tell by, and two guesses could split one key.
 * Clients often name a default charset that they do not use, so valid UTF-8 overrules it. Throws if `charset`
 * is unknown or does not fit.
 */
export function bodyText(bytes: Buffer, charset = "utf-8"): BodyText {
  // JSON starts with ASCII, which UTF-16 and UTF-32 pad with zeros.
  if (bytes.subarray(0, 4).includes(0)) return { text: decodeText(bytes), damaged: false };
  const damaged = !isUtf8(bytes);
  if (damaged && !/^utf-?8$/i.test(charset)) return { text: decodeText(bytes, charset), damaged: false };
  return { text: bytes.toString().replace(/^\uFEFF/, ""), damaged };
}
