import type { TimedEvent } from "../scope.ts";
import { decimalProduct, decimalSum } from "../values/decimal.ts";
import { finiteOrNull, toNumber } from "../values/number.ts";
import type { Accumulators, Fold, Read, Sliding } from "./contract.ts";
import { type Ranked, sizeOf, valueAt, withoutValue, withValue } from "./ranked.ts";

export function isPercent(value: unknown): boolean {
  const number = toNumber(value);
  return number !== undefined && number >= 0 && number <= 100;
}

/** As SQL's `percentile_cont`. */
function interpolate(values: Ranked, fraction: number): number | null {
  if (values === undefined) return null;
  const position = decimalProduct(fraction, sizeOf(values) - 1);
  const rank = Math.floor(position);
  const low = valueAt(values, rank);
  if (rank === position) return finiteOrNull(low);
  const rise = decimalSum(valueAt(values, rank + 1), -low);
  return finiteOrNull(decimalSum(low, decimalProduct(rise, decimalSum(position, -rank))));
}

export function percentile(read: Read, percent: number): Accumulators {
  const fraction = decimalProduct(percent, 0.01);
  const changed = (values: Ranked, { event }: TimedEvent, change: typeof withoutValue): Ranked => {
    const number = toNumber(read(event));
    return number === undefined ? values : change(values, number);
  };
  const fold: Fold<Ranked> = {
    empty: undefined,
    add: (values, next) => changed(values, next, withValue),
    result: (values) => interpolate(values, fraction),
  };
  const sliding = (): Sliding => {
    let values: Ranked;
    return {
      add(next) {
        values = changed(values, next, withValue);
      },
      evict(oldest) {
        values = changed(values, oldest, withoutValue);
      },
      result: () => interpolate(values, fraction),
    };
  };
  return { fold, sliding };
}
