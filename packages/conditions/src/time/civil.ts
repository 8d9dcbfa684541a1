export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** How far from 1970 a `Date` can lie. */
export const FARTHEST_TIME = 8.64e15;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_FROM_YEAR_ONE_TO_1970 = 719_162;

/** Days since 1970 in the Gregorian calendar; NaN for a date that does not exist. */
export function epochDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12)) return Number.NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = DAYS_BEFORE_MONTH[month - 1] as number;
  const length = (DAYS_BEFORE_MONTH[month] as number) - before + (month === 2 ? leapDay : 0);
  if (!(day >= 1 && day <= length)) return Number.NaN;
  const past = year - 1;
  const pastDays = past * 365 + Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return pastDays + before + (month > 2 ? leapDay : 0) + day - 1 - DAYS_FROM_YEAR_ONE_TO_1970;
}

/** Milliseconds since midnight; NaN for a time that no clock shows. `24:00:00` and a leap second roll over. */
export function timeOfDay(hour: number, minute: number, second: number, millisecond: number): number {
  const time = hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
  const valid =
    (hour < 24 || time === DAY) && minute < 60 && (second < 60 || (second === 60 && minute === 59));
  return valid ? time : Number.NaN;
}
