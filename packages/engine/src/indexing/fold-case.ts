/** Case folding by code unit. Unlike `toLowerCase`, it never changes the length of a text. */

let folded: Uint16Array | undefined;

const ifOneUnit = (changed: string, character: string): string =>
  changed.length === 1 ? changed : character;

/** The same for all characters that `(?i)` takes as one, provided that `foldsSurely` holds for one of them. */
export function foldCase(code: number): number {
  if (code < 128) return code >= 65 && code <= 90 ? code + 32 : code;
  folded ??= new Uint16Array(2 ** 16);
  if (folded[code] === 0) {
    const character = String.fromCharCode(code);
    const upper = ifOneUnit(character.toUpperCase(), character);
    folded[code] = ifOneUnit(upper.toLowerCase(), upper).charCodeAt(0);
  }
  return folded[code] as number;
}

/**
 * False for a character beyond one code unit, and for a letter whose other case this runtime does not know:
 * the regular expressions' own tables may be of a later Unicode version.
 */
export function foldsSurely(character: string): boolean {
  if (character.length > 1) return false;
  const cases = [character.toUpperCase(), character.toLowerCase()];
  return (
    !/[\p{Cased}\p{Cn}]/u.test(character) || cases.some((other) => other.length === 1 && other !== character)
  );
}
