import type { AggregateName } from "../expression.ts";
import type { Accumulators, Read } from "./contract.ts";
import { deviation } from "./deviation.ts";
import { countDistinct } from "./distinct.ts";
import { end, extreme, extremeEvent } from "./extremes.ts";
import { percentile } from "./percentile.ts";
import { count, total } from "./sums.ts";

export interface Variant {
  /** True where `count` is given a test, and not a value that it counts unless it is null. */
  tests: boolean;
  percent: number | undefined;
}

/** Each aggregate passes over the items whose value it cannot use, as SQL's do. */
export function createAccumulators(
  name: AggregateName,
  read: Read,
  { tests, percent }: Variant,
): Accumulators {
  switch (name) {
    case "count":
      return count(tests ? (item) => read(item) === true : (item) => read(item) != null);
    case "countDistinct":
      return countDistinct(read);
    case "sum":
    case "avg":
      return total(read, name === "avg");
    case "stddev":
      return deviation(read);
    case "median":
    case "percentile":
      return percentile(read, percent ?? 50);
    case "min":
    case "max":
      return extreme(read, name === "max" ? 1 : -1);
    case "minBy":
    case "maxBy":
      return extremeEvent(read, name === "maxBy" ? 1 : -1);
    case "first":
    case "last":
      return end(read, name === "first" ? "front" : "back");
  }
}
