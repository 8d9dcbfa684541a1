/** Judges by a field's name and value whether it holds a time, or a part of one. */

import { DATE_DIGITS, epochUnitOf, isNumeric, isSerialDay } from "./number-forms.ts";
import { DOTNET_DATE, readWrittenTime } from "./written-time.ts";

/** `moment`: a date with its time of day. `count`: a number that may be a time from some start of its own. */
export type TimeKind = "moment" | "date" | "clock" | "count";

const CLOCK =
  /^([01]?\d|2[0-4]):[0-5]?\d(:[0-6]?\d([.,:]\d{1,9})?)?\s?([ap]\.?m\.?)?\s?(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$/i;
const TIME_WORD =
  /^(t|ts|dt|at|when|epoch|unix|(unix|epoch|event|log|date|real)?(time|timestamp)|stamp|date|created|updated|modified|published|occurred|received|sent|logged|zeit|uhrzeit|zeitpunkt|zeitstempel|datum|fecha|hora|heure|ora|tijd)$|时间|日期|時間|時刻|日付|日時/;
const OTHER_THING =
  /^(ids?|uid|key|no|nr|num|number|by|code|hash|count|seq|zone|taken|duration|elapsed|spent|limit)$/;
const USUAL_NAME =
  /^(t|ts|(event|log|unix|epoch|realtime)?(time|timestamp|datetime)|time(created|generated)|eventts|occurredat|datumuhrzeit|datumzeit|fechahora|dateheure|时间|日期时间)(utc|ms|millis|s|us|ns)?$/;
const DATE_OR_TIME = /^(date|day|time|datum|uhrzeit|zeit|fecha|hora|heure|data|ora|tijd|utc)$/;

function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return spaced.match(/\p{L}+/gu) ?? [];
}

export function isTimeName(name: string): boolean {
  const words = wordsOf(name.slice(name.lastIndexOf(".") + 1));
  return words.some((word) => TIME_WORD.test(word)) && !OTHER_THING.test(words.at(-1) ?? "");
}

/** A name that says "the time of this event", rather than that of something in it. */
export function isUsualTimeName(name: string): boolean {
  return USUAL_NAME.test(wordsOf(name).join(""));
}

/** What is left of `start_date` and `Start Time` alike. Empty for a plain `Date` or `Time`. */
export function stemOf(name: string): string {
  return wordsOf(name.replace(/日期|时间|日付|時刻|timestamp/g, ""))
    .filter((word) => !DATE_OR_TIME.test(word))
    .join("");
}

/** A number counts only under the name of a time, since many an id is as large as an epoch time. */
export function kindOf(name: string, value: unknown): TimeKind | undefined {
  if (isNumeric(value)) return isTimeName(name) ? kindOfNumber(value) : undefined;
  return typeof value === "string" ? kindOfText(value.trim()) : undefined;
}

function kindOfNumber(value: number | string): TimeKind {
  const size = Number(value);
  if (DATE_DIGITS.test(String(value))) return size < 1e8 ? "date" : "moment";
  const isSerial = isSerialDay(size) && !Number.isInteger(size);
  return isSerial || epochUnitOf(size) !== undefined ? "moment" : "count";
}

export function kindOfText(text: string): TimeKind | undefined {
  if (text.length > 100 || !/\d/.test(text)) return undefined;
  if (CLOCK.test(text)) return "clock";
  if (DOTNET_DATE.test(text)) return "moment";
  const written = readWrittenTime(text);
  if (written === undefined) return undefined;
  const { date } = written;
  const [smaller = 0, larger = 0] =
    "numbers" in date ? date.numbers.slice(0, 2).sort((a, b) => a - b) : [date.month, date.day];
  if (smaller < 1 || larger < 1 || smaller > 12 || larger > 31) return undefined;
  return written.hasClock ? "moment" : "date";
}
