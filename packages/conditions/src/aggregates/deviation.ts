/**
 * `stddev`, from the exact totals of the values and of their squares. The variance is rounded once, so it is the
 * same whatever has passed through a window before, and is exactly 0 for equal values.
 */
import type { TimedEvent } from "../scope.ts";
import { bigPower, MOST_PLACES, nearestRatio, power } from "../values/decimal.ts";
import { finiteOrNull, isExact } from "../values/number.ts";
import type { Accumulators, Fold, Read, Sliding } from "./contract.ts";
import { type Sign, Total } from "./total.ts";

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `a * b`, by Dekker's method. */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** (a·b − c·d) / (e·f) for exact integers, with each product held in two doubles. a·b is at least c·d. */
function preciseRatio(a: number, b: number, c: number, d: number, e: number, f: number): number {
  const difference = a * b - c * d;
  const lost = a * b - difference - c * d + (productError(a, b) - productError(c, d));
  const high = difference + lost;
  const low = difference - high + lost;
  const below = e * f;
  const guess = high / below;
  const remainder = high - guess * below - productError(guess, below) + low - guess * productError(e, f);
  return guess + remainder / below;
}

/** (n·Σx² − (Σx)²) / (n·(n − 1)) */
function variance(sum: Total, squares: Total): number {
  const { count } = sum;
  const places = Math.max(squares.places, 2 * sum.places);
  if (sum.big === undefined && squares.big === undefined && places <= MOST_PLACES) {
    const scaledCount = count * power(places - squares.places);
    const scaledSum = sum.units * power(places - 2 * sum.places);
    const pairs = count * (count - 1);
    if (isExact(scaledCount) && isExact(scaledSum) && isExact(pairs))
      return preciseRatio(scaledCount, squares.units, scaledSum, sum.units, pairs, power(places));
  }
  const n = BigInt(count);
  const spread =
    n * squares.exact().units * bigPower(places - squares.places) -
    sum.exact().units ** 2n * bigPower(places - 2 * sum.places);
  return nearestRatio(spread, n * (n - 1n) * bigPower(places));
}

class Deviation implements Sliding {
  private readonly sum = new Total();
  private readonly squares = new Total();
  private readonly read: Read;

  constructor(read: Read) {
    this.read = read;
  }

  add({ event }: TimedEvent): void {
    this.include(this.read(event), 1);
  }

  evict({ event }: TimedEvent): void {
    this.include(this.read(event), -1);
  }

  result(): number | null {
    const { sum, squares } = this;
    return sum.count < 2 || sum.infinite > 0 ? null : finiteOrNull(Math.sqrt(variance(sum, squares)));
  }

  with(next: TimedEvent): Deviation {
    const copy = new Deviation(this.read);
    copy.sum.copy(this.sum);
    copy.squares.copy(this.squares);
    copy.add(next);
    return copy;
  }

  private include(value: unknown, sign: Sign): void {
    this.sum.include(value, sign);
    this.squares.includePower(value, sign, 2);
  }
}

export function deviation(read: Read): Accumulators {
  const fold: Fold<Deviation> = {
    empty: new Deviation(read),
    add: (state, next) => state.with(next),
    result: (state) => state.result(),
  };
  return { fold, sliding: () => new Deviation(read) };
}
