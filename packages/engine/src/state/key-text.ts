/** A key's text and its hash. The text of a key of several parts is the JSON array of their texts. */

/** Unknown to whoever sends the keys, so that they cannot be made to collide. No result depends on it. */
const SEED = (Math.random() * 2 ** 32) | 0;

const QUOTE = 34;
const BACKSLASH = 92;

function mix(hash: number, code: number): number {
  const mixed = Math.imul(hash ^ code, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** 30 bits, so that it is never boxed. */
const finish = (hash: number): number => Math.imul(hash, 0x85ebca6b) >>> 2;

export function hashText(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return finish(hash);
}

/** Equal for equal numbers, and for no others but by chance. */
export function hashNumber(number: number): number {
  return Number.isInteger(number)
    ? finish(mix(mix(SEED, number | 0), (number / 2 ** 32) | 0))
    : hashText(String(number));
}

/** The current event's key of several parts. It is hashed and compared without its text being built. */
export class CompoundKey {
  readonly parts: string[];
  /** False if JSON might spell a part with escapes. `hash` finds out. */
  private plain = false;

  constructor(parts: string[]) {
    this.parts = parts;
  }

  hash(): number {
    const { parts } = this;
    let hash = SEED;
    let plain = true;
    for (let each = 0; each < parts.length; each++) {
      const part = parts[each] as string;
      for (let at = 0; at < part.length; at++) {
        const code = part.charCodeAt(at);
        if (code < 32 || code === QUOTE || code === BACKSLASH || code >= 0xd800) plain = false;
        hash = mix(hash, code);
      }
      hash = mix(hash, -1);
    }
    this.plain = plain;
    return finish(hash);
  }

  text(): string {
    return JSON.stringify(this.parts);
  }

  /** Whether `text` is this key's. Call `hash` first. */
  spells(text: string): boolean {
    if (!this.plain) return text === this.text();
    const { parts } = this;
    let offset = 2;
    for (let each = 0; each < parts.length; each++) {
      const part = parts[each] as string;
      for (let at = 0; at < part.length; at++)
        if (text.charCodeAt(offset++) !== part.charCodeAt(at)) return false;
      if (text.charCodeAt(offset) !== QUOTE) return false;
      offset += 3;
    }
    return true;
  }
}
