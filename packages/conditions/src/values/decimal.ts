/**
 * Numbers as they are spelt in decimal. A number of up to 15 digits is a whole count of units and a number of
 * decimal places, and doubles calculate exactly on such counts. Only longer ones need a BigInt.
 */

/** 10^22 is the last power of ten that a double holds exactly. */
export const MOST_PLACES = 22;
export const POWERS = Float64Array.from({ length: MOST_PLACES + 1 }, (_, places) => Number(`1e${places}`));
/** No two decimals below this many units share a double. */
export const SHORT = 1e15;

export const power = (places: number): number => POWERS[places] as number;

function hasPlaces(value: number, places: number): boolean {
  const units = Math.round(value * power(places));
  return units / power(places) === value && Math.abs(units) < SHORT;
}

/** The decimal places of a number of up to 15 digits, or -1 if it has more or is very large or small. */
export function placesOf(value: number): number {
  for (let places = 0; places < 3; places++) if (hasPlaces(value, places)) return places;
  // One test at the most places that fit turns away a measured value with 17 digits.
  let most = 2;
  while (most < MOST_PLACES && Math.abs(value) * power(most + 1) < SHORT) most++;
  if (!hasPlaces(value, most)) return -1;
  let places = 3;
  while (!hasPlaces(value, places)) places++;
  return places;
}

export interface BigDecimal {
  units: bigint;
  /** Never negative. */
  places: number;
}

const bigPowers: bigint[] = [];

export function bigPower(places: number): bigint {
  bigPowers[places] ??= 10n ** BigInt(places);
  return bigPowers[places];
}

/** The text must spell a JSON number. */
export function parseDecimal(text: string): BigDecimal {
  const exponentAt = text.indexOf("e");
  const digits = exponentAt < 0 ? text : text.slice(0, exponentAt);
  const point = digits.indexOf(".");
  const units = BigInt(point < 0 ? digits : digits.slice(0, point) + digits.slice(point + 1));
  const exponent = exponentAt < 0 ? 0 : Number(text.slice(exponentAt + 1));
  const places = (point < 0 ? 0 : digits.length - point - 1) - exponent;
  return places < 0 ? { units: units * bigPower(-places), places: 0 } : { units, places };
}

/** To within four. */
function bitsOf(value: bigint): number {
  const bits = Math.log2(Number(value));
  return bits < Infinity ? Math.ceil(bits) : value.toString(16).length * 4;
}

/** The double nearest to a fraction whose denominator is above zero. */
export function nearestRatio(numerator: bigint, denominator: bigint): number {
  if (denominator === 1n || numerator === 0n) return Number(numerator);
  if (numerator < 0n) return -nearestRatio(-numerator, denominator);
  const shift = Math.max(0, 64 + bitsOf(denominator) - bitsOf(numerator));
  const scaled = numerator << BigInt(shift);
  const quotient = scaled / denominator;
  // The lowest bit records a remainder, so that a value just above a half is not taken for a tie.
  const rounded = Number(quotient * denominator === scaled ? quotient : quotient | 1n);
  return rounded / 2 ** (shift >> 1) / 2 ** (shift - (shift >> 1));
}

function isShort({ units }: BigDecimal): boolean {
  return /^-?\d{1,15}0*$/.test(String(units));
}

/** Beyond this range a number can be short although `placesOf` cannot tell. */
const isOrdinary = (value: number): boolean => Math.abs(value) >= 1e-7 && Math.abs(value) < SHORT;

/** `binary` is the plain result, which stands unless the operands and the decimal result are all short. */
function calculateLong(a: number, b: number, binary: number, isProduct: boolean): number {
  if (!Number.isFinite(binary)) return binary;
  const x = parseDecimal(String(a));
  const y = parseDecimal(String(b));
  if (!isShort(x) || !isShort(y)) return binary;
  const places = isProduct ? x.places + y.places : Math.max(x.places, y.places);
  const units = isProduct
    ? x.units * y.units
    : x.units * bigPower(places - x.places) + y.units * bigPower(places - y.places);
  return isShort({ units, places }) ? Number(`${units}e-${places}`) : binary;
}

const isLong = (value: number, places: number): boolean => places < 0 && isOrdinary(value);

/** The double nearest to the decimal sum, where that and the operands have at most 15 digits. */
export function decimalSum(a: number, b: number): number {
  const binary = a + b;
  // Rounding cannot turn a short fraction into a whole number, so a whole result is already right.
  if (Number.isSafeInteger(binary)) return binary;
  const left = placesOf(a);
  if (isLong(a, left)) return binary;
  const right = placesOf(b);
  if (isLong(b, right)) return binary;
  if (left < 0 || right < 0) return calculateLong(a, b, binary, false);
  const places = Math.max(left, right);
  const units =
    Math.round(a * power(left)) * power(places - left) + Math.round(b * power(right)) * power(places - right);
  const isShortSum = Math.abs(units) < SHORT || (left === right && units % 10 === 0);
  return isShortSum ? units / power(places) : binary;
}

/** As `decimalSum`, of a product. */
export function decimalProduct(a: number, b: number): number {
  const binary = a * b;
  if (Number.isSafeInteger(binary)) return binary;
  const left = placesOf(a);
  if (isLong(a, left)) return binary;
  const right = placesOf(b);
  if (isLong(b, right)) return binary;
  if (left < 0 || right < 0 || left + right > MOST_PLACES) return calculateLong(a, b, binary, true);
  const x = Math.round(a * power(left));
  const y = Math.round(b * power(right));
  if (Math.abs(x * y) < SHORT) return (x * y) / power(left + right);
  // A product of more digits is short only if it ends in zeros.
  return ((x % 10) * (y % 10)) % 10 === 0 ? calculateLong(a, b, binary, true) : binary;
}
