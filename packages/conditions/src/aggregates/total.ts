import {
  type BigDecimal,
  bigPower,
  MOST_PLACES,
  nearestRatio,
  parseDecimal,
  placesOf,
  power,
  SHORT,
} from "../values/decimal.ts";
import { finiteOrNull, fromBigInt, isExact, toNumber } from "../values/number.ts";

/** Longer text counts as the double nearest to it, which bounds the size of a total. */
const LONGEST_EXACT_TEXT = 400;
const MOST_UNITS = BigInt(Number.MAX_SAFE_INTEGER);

/** 1 adds a value, and -1 takes one out that was added before. */
export type Sign = 1 | -1;

/** Text that may have more digits than a double keeps, or a BigInt. */
function spellingOf(value: unknown): string | undefined {
  if (typeof value === "number") return undefined;
  const text = String(value);
  return text.length > 15 && text.length <= LONGEST_EXACT_TEXT && !/e/i.test(text) ? text : undefined;
}

/**
 * The exact total of numbers as they are spelt in decimal. It is a count of units in a double for as long as that
 * is exact, and in a BigInt otherwise. It goes back to the double once the long values have been taken out.
 */
export class Total {
  /** How many numbers it holds. Other values are passed over. */
  count = 0;
  units = 0;
  places = 0;
  /** Stands in for `units` while those would not be exact. */
  big: bigint | undefined = undefined;
  /** The integers above 2^53 that came as digits. With any of them, a whole total is given as digits too. */
  private wide = 0;
  infinite = 0;

  /** Small, so that the compiler inlines it for whole numbers. */
  include(value: unknown, sign: Sign): void {
    if (
      typeof value === "number" &&
      (value | 0) === value &&
      this.places === 0 &&
      this.big === undefined &&
      Math.abs(this.units) < SHORT
    ) {
      this.units += sign * value;
      this.count += sign;
    } else this.includeDecimal(value, sign);
  }

  private includeDecimal(value: unknown, sign: Sign): void {
    if (typeof value === "number" && this.big === undefined) {
      const scale = power(this.places);
      const units = Math.round(value * scale);
      const total = this.units + sign * units;
      if (units / scale === value && Math.abs(units) < SHORT && isExact(total)) {
        this.units = total;
        this.count += sign;
        return;
      }
    }
    this.includePower(value, sign, 1);
  }

  /** Adds the value itself, or its square. */
  includePower(value: unknown, sign: Sign, exponent: 1 | 2): void {
    const number = toNumber(value);
    if (number === undefined) return;
    this.count += sign;
    if (!Number.isFinite(number)) {
      this.infinite += sign;
      return;
    }
    if (typeof value !== "number" && !isExact(number)) this.wide += sign;
    const spelling = spellingOf(value);
    const places = spelling === undefined ? placesOf(number) : -1;
    if (places >= 0) {
      const units = Math.round(number * power(places));
      const raised = exponent === 1 ? units : units * units;
      if (isExact(raised)) {
        this.addUnits(sign * raised, places * exponent);
        return;
      }
    }
    const exact = parseDecimal(spelling ?? String(number));
    const raised = exponent === 1 ? exact.units : exact.units * exact.units;
    this.addBig(sign < 0 ? -raised : raised, exact.places * exponent);
  }

  /** Takes out everything that another total holds. */
  subtract(other: Total): this {
    this.count -= other.count;
    this.wide -= other.wide;
    this.infinite -= other.infinite;
    if (other.big === undefined) this.addUnits(-other.units, other.places);
    else this.addBig(-other.big, other.places);
    return this;
  }

  copy(other: Total): this {
    this.count = other.count;
    this.units = other.units;
    this.places = other.places;
    this.big = other.big;
    this.wide = other.wide;
    this.infinite = other.infinite;
    return this;
  }

  exact(): BigDecimal {
    return { units: this.big ?? BigInt(this.units), places: this.places };
  }

  /** The total divided by a whole number, and rounded once. Null if that is not finite. */
  over(divisor: number): number | string | null {
    const isWhole = divisor === 1 && this.places === 0 && this.big === undefined && this.infinite === 0;
    return isWhole ? this.units + 0 : this.divided(divisor);
  }

  private divided(divisor: number): number | string | null {
    if (this.infinite > 0 || divisor === 0) return null;
    const denominator = power(this.places) * divisor;
    if (this.big === undefined && isExact(denominator)) return this.units / denominator + 0;
    const { units, places } = this.exact();
    const below = bigPower(places) * BigInt(divisor);
    if (this.wide > 0 && units % below === 0n) return fromBigInt(units / below);
    return finiteOrNull(nearestRatio(units, below));
  }

  private addUnits(units: number, places: number): void {
    if (this.big === undefined && places <= MOST_PLACES) {
      const common = Math.max(places, this.places);
      const held = this.units * power(common - this.places);
      const added = units * power(common - places);
      if (isExact(held) && isExact(added) && isExact(held + added)) {
        this.units = held + added;
        this.places = common;
        return;
      }
    }
    this.addBig(BigInt(units), places);
  }

  private addBig(added: bigint, addedPlaces: number): void {
    let places = Math.max(addedPlaces, this.places);
    const held = this.big ?? BigInt(this.units);
    const shift = addedPlaces - this.places;
    let units = shift > 0 ? held * bigPower(shift) + added : held + added * bigPower(-shift);
    for (; places > 0 && units % 10n === 0n; places--) units /= 10n;
    const fits = places <= MOST_PLACES && units <= MOST_UNITS && units >= -MOST_UNITS;
    this.units = fits ? Number(units) : 0;
    this.big = fits ? undefined : units;
    this.places = places;
  }
}
