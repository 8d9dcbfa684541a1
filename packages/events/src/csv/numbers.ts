import type { DecimalSeparator } from "../read-options.ts";

/** What a cell's text would be as a number, with a decimal point and with a decimal comma. */
export type Readings = Partial<Record<DecimalSeparator, number>>;

const GROUP_SPACE = "[ \\u00a0\\u202f\\u2009'’]";

function spelling(decimal: string, group: string): RegExp {
  const grouped = (by: string) => `[1-9]\\d{0,2}(?:${by}\\d{3})+`;
  // The third is the Indian way, 12,34,567.
  const whole = ["0|[1-9]\\d*", grouped(group), `[1-9]\\d?(?:${group}\\d\\d)+,\\d{3}`, grouped(GROUP_SPACE)];
  if (group !== ",") whole.splice(2, 1);
  // Without a sign or a fraction, 12E3 is more often a code than a number.
  return new RegExp(`^(-?)(${whole.join("|")})(?:${decimal}(\\d+)([eE][-+]?\\d+)?|([eE][-+]\\d+))?$`);
}

const SPELLINGS = { ".": spelling("\\.", ","), ",": spelling(",", "\\.") };
const LONGEST = 48;

function readWith(text: string, separator: DecimalSeparator): number | undefined {
  const found = SPELLINGS[separator].exec(text);
  if (found === null) return undefined;
  const [, sign, whole = "", fraction = "0", exponent, bareExponent] = found;
  const digits = /\D/.test(whole) ? whole.replace(/\D/g, "") : whole;
  const value = Number(`${sign}${digits}.${fraction}${exponent ?? bareExponent ?? ""}`);
  // Beyond 2^53 a number would drop digits. As text it keeps them, and conditions still compare it.
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : undefined;
}

/** Undefined if the text is no number either way. A leading zero makes it a code, not a number. */
export function readNumber(text: string): Readings | undefined {
  if (text.length > LONGEST) return undefined;
  const point = readWith(text, ".");
  const comma = readWith(text, ",");
  return point === undefined && comma === undefined ? undefined : { ".": point, ",": comma };
}

/** The separator that the text can only have been written with. */
export function provenSeparator(text: string, readings: Readings): DecimalSeparator | undefined {
  if (readings[","] === undefined) return ".";
  return readings["."] === undefined && text.includes(",") ? "," : undefined;
}

/** The quick way for the commonest cells: digits, with perhaps a decimal point that cannot be a thousands mark. */
export function readPlainNumber(text: string): number | undefined {
  if (text.length > 15) return undefined;
  let digits = 0;
  let point = -1;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (digit === -2 && point < 0 && at > 0) point = at;
    else return undefined;
  }
  if (text.charCodeAt(0) === 48 && text.length > 1 && point !== 1) return undefined;
  if (point < 0) return digits;
  const decimals = text.length - point - 1;
  // Both are exact, so the quotient is rounded as `Number(text)` is.
  return decimals === 0 || decimals === 3 ? undefined : digits / (POWERS_OF_TEN[decimals] as number);
}

const POWERS_OF_TEN = Array.from({ length: 15 }, (_, exponent) => Number(`1e${exponent}`));

/** A sign such as €, US$ or R$, or the code or abbreviation of a common currency. */
const CURRENCY =
  "(?:[A-Z]{0,3}\\p{Sc}|USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HKD|SGD|ZAR|kr\\.?|zł|Kč|Rs\\.?|元|円)";
const CURRENCY_BEFORE = new RegExp(`^([-+−(]?)\\s?${CURRENCY}\\s{0,20}`, "u");
const CURRENCY_AFTER = new RegExp(`\\s?${CURRENCY}(\\)?)$`, "u");

export function withoutCurrency(text: string): string {
  if (text.length > LONGEST) return text;
  const bare = text.replace(CURRENCY_BEFORE, "$1");
  return bare === text ? text.replace(CURRENCY_AFTER, "$1") : bare;
}

/** For a column that rules use as a number: +5, .5, 5., (5), 5-, a typographic minus and full-width digits. */
export function withUsualSigns(text: string): string {
  return text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^\((\d.*)\)$|^(\d.*)-$/, "-$1$2")
    .replace(/^\+/, "")
    .replace(/^[−–]/, "-")
    .replace(/^(-?)(?=[.,]\d)/, "$10")
    .replace(/^(-?\d+)\.$/, "$1");
}
