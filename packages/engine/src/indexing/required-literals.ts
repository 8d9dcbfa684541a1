/**
 * The literals that a text must contain to match a regular expression, as RE2's `FilteredRE2` finds them:
 * `(GET|PUT) /a.*\.php` needs one of "GET /a" and "PUT /a", and it needs ".php". Whatever is not plainly a
 * literal counts as any text, so the answer may ask for too little but never for too much.
 */
import { foldsSurely } from "./fold-case.ts";

/** A text must contain at least one of these. */
export type Choice = readonly string[];

/** What is known of a part of a pattern: all the texts that it matches, or else the choices that it needs. */
type Part =
  | { readonly texts: Choice; readonly needs?: undefined }
  | { readonly texts?: undefined; readonly needs: Choice[] };

const ANYTHING: Part = { needs: [] };
const EMPTY: Part = { texts: [""] };
/** Classes and alternatives in a row multiply. Past this many texts, a new literal begins. */
const MOST_TEXTS = 16;
const LARGEST_CLASS = 4;
const MOST_CHOICES = 3;

/** One token of RE2's syntax. Its groups are quoted text, a class, flags, a group's start and a repeat. */
const TOKEN =
  /\\Q(.*?)(?:\\E|$)|\[(\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*)\]|(\(\?[-a-zA-Z]*\))|(\((?:\?[^:>]*[:>])?)|([*+?]|\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\})\??|\\(?:[pPx]\{[^}]*\}|[pP].|x..|[0-7]{1,3}|.)|./gsu;

const shortest = (choice: Choice): number =>
  choice.reduce((least, { length }) => Math.min(least, length), Infinity);

/** The most selective first. One character alone rules out too little to be worth finding. */
export function bestChoices(choices: readonly Choice[]): Choice[] {
  return choices
    .filter((choice) => shortest(choice) > 1)
    .sort((a, b) => shortest(b) - shortest(a) || a.length - b.length)
    .slice(0, MOST_CHOICES);
}

const needsOf = (part: Part): Choice[] => part.needs ?? [part.texts];

function inSequence(parts: readonly Part[]): Part {
  const needs: Choice[] = [];
  let run: Choice = [""];
  for (const part of parts) {
    const { texts } = part;
    if (texts && run.length * texts.length <= MOST_TEXTS) {
      run = run.flatMap((start) => texts.map((text) => start + text));
    } else {
      needs.push(run, ...bestChoices(part.needs ?? []));
      run = texts ?? [""];
    }
  }
  return needs.length === 0 ? { texts: run } : { needs: [...needs, run] };
}

function anyOf(parts: readonly Part[]): Part {
  if (parts.length === 1) return parts[0] as Part;
  if (parts.every(({ texts }) => texts)) return { texts: parts.flatMap(({ texts }) => texts as Choice) };
  return { needs: [parts.flatMap((part) => bestChoices(needsOf(part))[0] ?? [""])] };
}

function repeated(part: Part, repeat: string): Part {
  if (repeat === "?") return anyOf([part, EMPTY]);
  return repeat === "*" || repeat.startsWith("{0") ? ANYTHING : { needs: needsOf(part) };
}

export interface RequiredLiterals {
  readonly choices: Choice[];
  /** The literals may stand in the text in any case. */
  readonly anyCase: boolean;
  /** The pattern is only its literals, so a text that contains one matches. */
  readonly enough: boolean;
}

/** `pattern` must be valid. */
export function requiredLiterals(pattern: string): RequiredLiterals {
  const anyCase = /\(\?[a-zA-Z]*i/.test(pattern);
  // In a class, this ends a range and starts no named class, which the tokens cannot tell.
  if (pattern.includes("-[:")) return { choices: [], anyCase, enough: false };
  // Half of a surrogate pair is found inside the pair, where the pattern does not match it.
  let plain = !anyCase && !/\p{Cs}/u.test(pattern);
  const oneOf = (texts: string[]): Part => (anyCase && !texts.every(foldsSurely) ? ANYTHING : { texts });
  const tokens = pattern.matchAll(TOKEN);

  const group = (): Part => {
    const alternatives: Part[] = [];
    let parts: Part[] = [];
    for (let next = tokens.next(); !next.done && next.value[0] !== ")"; next = tokens.next()) {
      const [token, quoted, members, flags, opening, repeat] = next.value;
      if (token === "|") {
        alternatives.push(inSequence(parts));
        parts = [];
      } else if (quoted !== undefined) for (const character of quoted) parts.push(oneOf([character]));
      else if (members !== undefined) {
        const small = members.length <= LARGEST_CLASS && !/^\^|[-\\]/.test(members);
        parts.push(small ? oneOf([...members]) : ANYTHING);
      } else if (opening) parts.push(group());
      else if (repeat) parts.push(repeated(parts.pop() ?? ANYTHING, repeat));
      else if (/^(?:[$^]|\\[AbBz])$/.test(token)) {
        parts.push(EMPTY);
        plain = false;
      } else if (/^(?:\.|\\[\da-zA-Z])/.test(token)) parts.push(ANYTHING);
      else if (!flags) parts.push(oneOf([token.replace(/^\\/, "")]));
    }
    return anyOf([...alternatives, inSequence(parts)]);
  };
  const whole = group();
  return { choices: bestChoices(needsOf(whole)), anyCase, enough: plain && whole.texts !== undefined };
}
