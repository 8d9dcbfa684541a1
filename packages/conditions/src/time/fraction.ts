/** The part of a written time that lies below the millisecond, in [0, 1). It orders events and nothing else. */

/** Seconds and their fraction, as in `:09.000123`, `140509.000123` or DB2's `.05.09.000123`. */
const BELOW_MILLISECOND = /(?::\d\d?[.,:]|\d{6}[.,]|\.\d\d\.\d\d\.)\d{3}(\d{1,9})/;
const DECIMAL = /^(-?)(\d{1,30})(?:\.(\d{1,30}))?$/;
const LONGEST = 200;

export function fractionOfClock(text: string): number {
  // In ISO 8601 the fourth digit has a fixed place, so whole milliseconds cost one look.
  if (text.charCodeAt(16) === 58 && text.charCodeAt(4) === 45 && text.charCodeAt(13) === 58) {
    const code = text.charCodeAt(23);
    if (!(code >= 48 && code <= 57)) return 0;
  }
  const digits = text.length > LONGEST ? undefined : BELOW_MILLISECOND.exec(text)?.[1];
  return digits === undefined ? 0 : Number(digits) / 10 ** digits.length;
}

/** `places` is how far the decimal point moves to give milliseconds. Undefined if the text is no number. */
export function fractionOfEpoch(text: string, places: number): number | undefined {
  const parts = DECIMAL.exec(text);
  if (parts === null) return undefined;
  const [, sign, whole = "", decimals = ""] = parts;
  const digits = (whole.padStart(-places, "0") + decimals).slice(Math.max(0, whole.length + places));
  const fraction = Number(`0.${digits.slice(0, 9)}`);
  // The whole milliseconds were rounded down, which for a time before 1970 is away from zero.
  return sign === "" || fraction === 0 ? fraction : 1 - fraction;
}
