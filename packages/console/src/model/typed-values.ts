/** Numbers and lengths of time, as people type them. */
import { parseExpression, toNumber } from "@weir/conditions";
import { guessDuration, parseDuration } from "@weir/rule-schema";

const GROUPED = /^[+-]?[1-9]\d{0,2}(?:[,\s'’_]\d{3})+(?:\.\d+)?$/;
const GROUPED_IN_EXPRESSION =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|\[[^\]]*\]|(?<![\w.])([1-9]\d{0,2}(?:,\d{3})+)(?!\d)/g;

/** "10,000" and "10 000" are ten thousand. "1,5" could mean two things, and is no number. */
export function typedNumber(text: string): number | undefined {
  const trimmed = text.trim();
  return toNumber(GROUPED.test(trimmed) ? trimmed.replace(/[^\d.-]/g, "") : trimmed);
}

/** Text that is no number stays, for validation to point at. */
export const numberOrText = (text: string): unknown => typedNumber(text) ?? (text || undefined);

/** "1 hour", "an hour" and "1 hour and 30 minutes" become the rule's short form. Other text stays. */
export function durationOrText(text: string): unknown {
  const trimmed = text.trim();
  if (/^\d+$/.test(trimmed)) return Number(trimmed);
  if (parseDuration(trimmed) !== undefined) return trimmed;
  const plain = trimmed
    .replace(/^half an? /i, "0.5 ")
    .replace(/^(an?|one) /i, "1 ")
    .replace(/(?<=\d),(?=\d{3}(?!\d))|, | and /g, "");
  return guessDuration(plain) ?? (text || undefined);
}

/** `amount > 10,000` without its comma. An expression that can be read as it is stays as it is. */
export function withPlainNumbers(expression: string): string {
  const plain = expression.replace(GROUPED_IN_EXPRESSION, (whole, digits?: string) =>
    digits ? digits.replaceAll(",", "") : whole,
  );
  const isReadable = (text: string) => parseExpression(text).expression !== undefined;
  return plain !== expression && !isReadable(expression) && isReadable(plain) ? plain : expression;
}
