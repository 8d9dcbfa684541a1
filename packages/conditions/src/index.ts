export type * from "./expression.ts";
export type * from "./scope.ts";
export interface TimeOptions {
  timeUnit?: "s" | "ms" | "us" | "ns";
  timeFormat?: string;
  timeZone?: string;
}
