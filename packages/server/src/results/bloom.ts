/** A Bloom filter of texts. Its bits are stored, so the hashes and their count must never change. */

/** With these, about one absent text in 1,700 passes for present. */
const BYTES_PER_TEXT = 2;
const PROBES = 8;
const LEAST_BYTES = 32;

export function bloomOf(texts: ReadonlySet<string>): Buffer {
  const bits = Buffer.alloc(Math.max(LEAST_BYTES, texts.size * BYTES_PER_TEXT));
  for (const text of texts) {
    for (const hash of hashesOf(text)) {
      const at = (hash >>> 3) % bits.length;
      bits[at] = (bits[at] as number) | (1 << (hash & 7));
    }
  }
  return bits;
}

/** A test of any filter for `text`. False is certain; true is not. */
export function bloomTest(text: string): (bits: Buffer) => boolean {
  const hashes = hashesOf(text);
  return (bits) => hashes.every((hash) => (bits[(hash >>> 3) % bits.length] as number) & (1 << (hash & 7)));
}

/** FNV-1a, mixed again for each probe. */
function hashesOf(text: string): number[] {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  const hashes = [];
  for (let probe = 0; probe < PROBES; probe++) {
    hash = Math.imul(hash ^ (hash >>> 16), 0x45d9f3b) + 1;
    hashes.push(hash ^ (hash >>> 15));
  }
  return hashes;
}
