import { startsWithBytes } from "./bytes.ts";

const BYTE_ORDER_MARKS: readonly [string, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["gb18030", [0x84, 0x31, 0x95, 0x33]],
];

export function markedEncoding(start: Uint8Array): string | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(start, mark))?.[0];
}

/** UTF-16 without a mark shows by the zero half of each ASCII character, always on the same side. */
export function unmarkedUtf16(start: Uint8Array): string | undefined {
  let even = 0;
  let odd = 0;
  for (let at = 0; at + 1 < start.length; at += 2) {
    if (start[at] === 0) even++;
    if (start[at + 1] === 0) odd++;
  }
  if (Math.max(even, odd) * 16 < start.length) return undefined;
  if (odd > even * 4) return "utf-16le";
  return even > odd * 4 ? "utf-16be" : undefined;
}

/** Tells apart the encodings that agree on ASCII, from a sample that starts at a character. */
export function guessEncoding(sample: Uint8Array): string {
  const asUtf8 = new TextDecoder().decode(sample, { stream: true });
  const invalid = count(asUtf8, /\ufffd/g) - countEncodedReplacements(sample);
  // Legacy text is valid UTF-8 only here and there, by chance; damaged UTF-8 is valid nearly everywhere.
  if (invalid * 5 <= count(asUtf8, /[\u0080-\uffff]/g)) return "utf-8";
  return looksChinese(sample) ? "gb18030" : "windows-1252";
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function countEncodedReplacements(bytes: Uint8Array): number {
  let found = 0;
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd) found++;
  }
  return found;
}

/**
 * Much Western text is also valid GB18030. There, a high byte stands alone or in a pair inside a word
 * (ação); common Chinese characters are pairs of high bytes, mostly in runs.
 */
function looksChinese(sample: Uint8Array): boolean {
  if (new TextDecoder("gb18030").decode(sample, { stream: true }).includes("\ufffd")) return false;
  const isLetter = (byte = 0) => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  let lead = 0;
  for (let at = 0; at + 1 < sample.length; at++) {
    const first = sample[at] as number;
    if (first < 0x80) continue;
    const second = sample[at + 1] as number;
    const fourBytes = second <= 0x39;
    const inWord = isLetter(sample[at - 1]) || isLetter(sample[at + 2]);
    const inRun = (sample[at - 1] ?? 0) > 0x80 || (sample[at + 2] ?? 0) > 0x80;
    lead += fourBytes || (second > 0xa0 && (first < 0xc0 || inRun || !inWord)) ? 1 : -1;
    at += fourBytes ? 3 : 1;
  }
  return lead > 0;
}
