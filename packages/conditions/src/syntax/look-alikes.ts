/** Characters that word processors and input methods put in place of the ones that an expression needs. */

import type { Fault } from "./syntax.ts";

const NAMED: Readonly<Record<string, readonly [name: string, meant: string]>> = {
  "“": ["curly quote", '"'],
  "”": ["curly quote", '"'],
  "„": ["curly quote", '"'],
  "‘": ["curly quote", "'"],
  "’": ["curly quote", "'"],
  "‚": ["curly quote", "'"],
  "«": ["angle quote", '"'],
  "»": ["angle quote", '"'],
  "「": ["corner quote", '"'],
  "」": ["corner quote", '"'],
  "″": ["double prime", '"'],
  "′": ["prime", "'"],
  "´": ["accent", "'"],
  "【": ["full-width bracket", "["],
  "】": ["full-width bracket", "]"],
  "、": ["ideographic comma", ","],
  "。": ["ideographic full stop", "."],
  "≥": ["sign", ">="],
  "≤": ["sign", "<="],
  "≠": ["sign", "!="],
  "×": ["multiplication sign", "*"],
  "÷": ["division sign", "/"],
  "−": ["minus sign", "-"],
  "–": ["dash", "-"],
  "—": ["dash", "-"],
};

const FULL_WIDTH_OFFSET = 0xfee0;

function codePointName(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

export function lookAlikeFault(character: string): Fault | undefined {
  const code = character.codePointAt(0) ?? 0;
  const fault = (what: string, fix: string): Fault => ({
    code: "look-alike-character",
    message: `The ${what} (${codePointName(character)}) cannot stand here.`,
    fix,
  });
  const named = NAMED[character];
  if (named) return fault(`${named[0]} ${character}`, `Type the plain ${named[1]} instead.`);
  if (code >= 0xff01 && code <= 0xff5e) {
    const meant = String.fromCharCode(code - FULL_WIDTH_OFFSET);
    return fault(`full-width character ${character}`, `Type the plain ${meant} instead.`);
  }
  if (/\p{Z}/u.test(character) && character !== " ") {
    const kind = code === 0x3000 ? "full-width" : code === 0xa0 ? "no-break" : "typographic";
    return fault(`${kind} space`, "Type a plain space instead.");
  }
  return /[\p{Cc}\p{Cf}\p{Cs}]/u.test(character)
    ? fault("invisible character", "Delete it, or put the text that it belongs to in quotes.")
    : undefined;
}
