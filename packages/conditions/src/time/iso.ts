/** ISO 8601, read by position: this runs for every event, and `Date.parse` takes impossible dates and the host's zone. */

import { DAY, epochDay, timeOfDay } from "./civil.ts";
import { findZone, type Zone } from "./zone.ts";

const BASIC_FORM = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)?(?!\d)/;
const ZONE_SUFFIX = /^ ?([zZ]|UTC|GMT|(?:UTC|GMT)?[+\-−]\d\d(?::?\d\d)?)(?: UTC|\[[\w/+-]+\])?$/;
const CACHED_SUFFIXES = 1000;
const suffixes = new Map<string, Zone>();

/** NaN where there is no digit, which spoils every sum that it enters. */
function digitAt(text: string, index: number): number {
  const digit = text.charCodeAt(index) - 48;
  return digit >= 0 && digit <= 9 ? digit : Number.NaN;
}

function pairAt(text: string, index: number): number {
  return digitAt(text, index) * 10 + digitAt(text, index + 1);
}

function zoneOfSuffix(suffix: string): Zone | undefined {
  let zone = suffixes.get(suffix);
  if (zone === undefined) {
    const offset = ZONE_SUFFIX.exec(suffix)?.[1];
    zone = offset === undefined ? undefined : findZone(offset);
    if (zone !== undefined && suffixes.size < CACHED_SUFFIXES) suffixes.set(suffix, zone);
  }
  return zone;
}

/** Milliseconds, or NaN. `zone` applies where the text names none. Digits beyond the millisecond are cut off. */
export function parseIso(text: string, zone: Zone): number {
  if (text[4] !== "-" || text[7] !== "-") {
    if (!BASIC_FORM.test(text)) return Number.NaN;
    const extended = text.replace(
      BASIC_FORM,
      (_, y, m, d, h, min, s = "00") => `${y}-${m}-${d}T${h}:${min}:${s}`,
    );
    return parseIso(extended, zone);
  }
  const midnight = epochDay(pairAt(text, 0) * 100 + pairAt(text, 2), pairAt(text, 5), pairAt(text, 8)) * DAY;
  if (text.length === 10) return zone.toInstant(midnight);
  if ((text[10] !== "T" && text[10] !== " " && text[10] !== "t") || text[13] !== ":") return Number.NaN;

  let end = 16;
  let second = 0;
  let millisecond = 0;
  if (text[end] === ":") {
    second = pairAt(text, 17);
    end = 19;
    if ((text[end] === "." || text[end] === ",") && digitAt(text, end + 1) >= 0) {
      end++;
      for (let weight = 100; digitAt(text, end) >= 0; end++, weight = Math.floor(weight / 10)) {
        millisecond += digitAt(text, end) * weight;
      }
    }
  }
  const wallTime = midnight + timeOfDay(pairAt(text, 11), pairAt(text, 14), second, millisecond);
  if (end >= text.length) return zone.toInstant(wallTime);
  if (end === text.length - 1 && text[end] === "Z") return wallTime;
  return zoneOfSuffix(text.slice(end))?.toInstant(wallTime) ?? Number.NaN;
}
