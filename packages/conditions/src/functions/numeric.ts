import { calculate } from "../values/arithmetic.ts";
import { finiteOrNull, isExact, toNumber } from "../values/number.ts";

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;
const MOST_DIGITS = 100;

/** An integer too large for a double is already whole, and keeps its digits. */
function rounding(toWhole: (number: number) => number): (value: unknown) => number | string | null {
  return (value) => {
    const number = toNumber(value);
    if (number === undefined) return null;
    return isExact(number) ? toWhole(number) + 0 : calculate("+", value, 0);
  };
}

const halfAwayFromZero = (number: number): number => Math.sign(number) * Math.round(Math.abs(number));
const nearestWhole = rounding(halfAwayFromZero);

export const floor = rounding(Math.floor);
export const ceil = rounding(Math.ceil);

/** Moves the decimal point in the text, since 1.005 * 100 is below 100.5 in binary. */
function shifted(number: number, places: number): number {
  const [digits, exponent] = number.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

export function round(value: unknown, digits: unknown = 0): number | string | null {
  const number = toNumber(value);
  const places = toNumber(digits);
  if (number === undefined || places === undefined) return null;
  if (!Number.isInteger(places) || Math.abs(places) > MOST_DIGITS) return null;
  if (places === 0 || !isExact(number)) return nearestWhole(value);
  return finiteOrNull(shifted(halfAwayFromZero(shifted(number, places)), -places));
}

export function abs(value: unknown): number | string | null {
  const number = toNumber(value);
  if (number === undefined) return null;
  return isExact(number) ? Math.abs(number) : calculate("*", value, Math.sign(number));
}

function toRadians(degrees: unknown): number {
  return (toNumber(degrees) ?? Number.NaN) * RADIANS;
}

/** Along a great circle, by the haversine formula. */
export function distanceKm(lat1: unknown, lon1: unknown, lat2: unknown, lon2: unknown): number | null {
  const from = toRadians(lat1);
  const to = toRadians(lat2);
  const east = toRadians(lon2) - toRadians(lon1);
  const haversine = Math.sin((to - from) / 2) ** 2 + Math.cos(from) * Math.cos(to) * Math.sin(east / 2) ** 2;
  return finiteOrNull(2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, Math.max(0, haversine)))));
}
