/**
 * Sets of characters. The runtime's own regular expressions judge one code point at a time, which takes constant
 * time and spares a bundle the tables of Unicode's classes and case folding.
 */

export type CharacterTest = (code: number) => boolean;

/** What stands between the brackets of a JavaScript class, and whether the set is everything else. */
export interface ClassPart {
  source: string;
  negated: boolean;
}

export const rangeSource = (low: number, high: number): string =>
  `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`;

/** Case is folded before a part is negated, so that `(?i)\W` takes no letter. */
export function classTest(parts: readonly ClassPart[], ignoresCase: boolean): CharacterTest {
  let compiled: RegExp[] | undefined;
  return (code) => {
    compiled ??= parts.map(({ source }) => new RegExp(`[${source}]`, ignoresCase ? "iu" : "u"));
    const character = String.fromCodePoint(code);
    return compiled.some((pattern, at) => pattern.test(character) !== parts[at]?.negated);
  };
}

/** As in RE2, these are of ASCII alone. */
export const PERL_CLASSES: Readonly<Record<string, string>> = {
  d: "0-9",
  s: "\\t\\n\\f\\r ",
  w: "0-9A-Za-z_",
};

// biome-ignore format: a table
export const POSIX_CLASSES: ReadonlyMap<string, string> = new Map(Object.entries({
  alnum: "0-9A-Za-z", alpha: "A-Za-z", ascii: "\\0-\\x7f", blank: "\\t ", cntrl: "\\0-\\x1f\\x7f", digit: "0-9",
  graph: "!-~", lower: "a-z", print: " -~", punct: "!-/:-@\\[-`\\{-~", space: "\\t-\\r ", upper: "A-Z",
  word: "0-9A-Za-z_", xdigit: "0-9A-Fa-f",
}));

/** Of a category, a property or a script, such as `Lu`, `Emoji` or `Greek`. */
export function unicodeClass(name: string): string | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const known = name === "Ascii" ? "ASCII" : name === "Lc" ? "LC" : name;
  return [`\\p{${known}}`, `\\p{Script=${known}}`].find((source) => {
    try {
      return new RegExp(source, "u");
    } catch {
      return false;
    }
  });
}
