/** The built-ins that go through items. */
import type { AggregateName } from "../expression.ts";

// biome-ignore format: a table
export const AGGREGATE_NAMES: ReadonlySet<string> = new Set<AggregateName>([
  "count", "countDistinct", "sum", "avg", "min", "max", "first", "last", "maxBy", "minBy",
  "stddev", "median", "percentile",
]);

/** Whether `it` is the item in the second argument. The last argument of `percentile` is the percentage. */
export function bindsItem(name: string, argumentCount: number): boolean {
  if (argumentCount < (name === "percentile" ? 3 : 2)) return false;
  return (
    AGGREGATE_NAMES.has(name) || name === "any" || name === "all" || name === "map" || name === "distinct"
  );
}
