/** Every built-in function: how it is called, and for those that only map values to a value, what it does. */

import { parseDuration } from "@weir/rule-schema";
import { isPercent } from "../aggregates/percentile.ts";
import type { Scalar } from "../expression.ts";
import { extremeOf } from "../values/extreme.ts";
import { date, dayOfWeek, hour, isZone, minute, readerOf, time } from "./calendar.ts";
import { inCidr, isCidr } from "./cidr.ts";
import { abs, ceil, distanceKm, floor, round } from "./numeric.ts";
import { concat, len, lower, split, substring, trim, upper } from "./text.ts";
import { wildcard } from "./wildcard.ts";

/** What validation asks of an argument that is written as a literal. */
interface LiteralCheck {
  accepts(value: Scalar): boolean;
  kind: string;
  /** More than that the value is not of the kind. */
  why?(value: Scalar): string;
  example: string;
}

export interface BuiltIn {
  usage: string;
  least: number;
  most: number;
  /** Never throws. Absent where the resolver or the compiler gives the call a meaning of its own. */
  apply?: (...args: unknown[]) => unknown;
  /** By position, where -1 is the last. */
  literals?: Readonly<Record<number, LiteralCheck>>;
  /** True if the first release did not have it. A user's function of that name then wins, as it always has. */
  yields?: boolean;
}

const duration = (value: unknown): number | null => parseDuration(value) ?? null;

const TIME: LiteralCheck = {
  accepts: (value) => time(value) !== null,
  kind: "a time",
  example: '"2025-10-11T08:30:00Z"',
};
const ZONE: LiteralCheck = { accepts: isZone, kind: "a time zone", example: '"Europe/Berlin" or "+08:00"' };
const CIDR: LiteralCheck = {
  accepts: isCidr,
  kind: "a range of addresses",
  example: '"10.0.0.0/8" or "2001:db8::/32"',
};
const DURATION: LiteralCheck = {
  accepts: (value) => duration(value) !== null,
  kind: "a duration",
  example: '"30s" or "1h30m"',
};

const FORMAT: LiteralCheck = {
  accepts: (value) => typeof value === "string" && typeof readerOf(value) === "function",
  kind: "a time format",
  why: (value) => (typeof value === "string" ? ` ${readerOf(value)}` : ""),
  example: '"dd.MM.yyyy HH:mm"',
};
const PERCENT: LiteralCheck = { accepts: isPercent, kind: "a percentage from 0 to 100", example: "95" };
const COUNT: LiteralCheck = {
  accepts: (value) => substring("", value) !== null,
  kind: "a whole number of 0 or more",
  example: "2",
};
const TEXT: LiteralCheck = { accepts: (value) => typeof value === "string", kind: "text", example: '"this"' };

/** The usage is the single source of the name and the counts: `?` marks an optional argument, `…` any more. */
function define(usage: string, apply?: BuiltIn["apply"], literals?: BuiltIn["literals"]): [string, BuiltIn] {
  const open = usage.indexOf("(");
  const parameters = usage.slice(open + 1, -1).split(", ");
  const least = parameters.filter((parameter) => !/[?…]$/.test(parameter)).length;
  const most = usage.includes("…") ? Number.POSITIVE_INFINITY : parameters.length;
  return [usage.slice(0, open), { usage, least, most, apply, literals }];
}

/** Each takes one more argument than its usage shows: the expression that it ranges over. */
function defineAggregate(usage: string, literals?: BuiltIn["literals"]): [string, BuiltIn] {
  const [name, builtIn] = define(usage, undefined, literals);
  return [name, { ...builtIn, most: builtIn.most + 1 }];
}

const AGGREGATES = [
  "count($step)",
  "countDistinct($step.field)",
  "sum($step.field)",
  "avg($step.field)",
  "min($step.field)",
  "max($step.field)",
  "first($step)",
  "last($step)",
  "maxBy($step.field)",
  "minBy($step.field)",
].map((usage) => defineAggregate(usage));

const NEWER = [
  defineAggregate("stddev($step.field)"),
  defineAggregate("median($step.field)"),
  defineAggregate("percentile($step.field, 95)", { [-1]: PERCENT }),
  defineAggregate("distinct(list)"),
  define("map(list, it.field)"),
  define('list("id")'),
  define('condition("id")'),
  define("wildcard(text, pattern)", wildcard, { 1: TEXT }),
  define("substring(text, start, length?)", substring, { 1: COUNT, 2: COUNT }),
  define("split(text, separator)", split, { 1: TEXT }),
  define("greatest(a, b, …)", (...values) => extremeOf(values, 1)),
  define("least(a, b, …)", (...values) => extremeOf(values, -1)),
  define("date(value, zone?)", date, { 0: TIME, 1: ZONE }),
  define("minute(value, zone?)", minute, { 0: TIME, 1: ZONE }),
];

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map([
  ...AGGREGATES,
  define('step("name")'),
  define('field("name")'),
  define("timeOf(event)"),
  define("any(list, it > 5)"),
  define("all(list, it > 5)"),
  define("coalesce(value, …)"),
  define("has(field)"),
  define("exists(value)", (value) => value !== null),
  define("len(value)", len),
  define("lower(text)", lower),
  define("upper(text)", upper),
  define("trim(text)", trim),
  define("concat(value, …)", concat),
  define("abs(number)", abs),
  define("round(number, digits?)", round),
  define("floor(number)", floor),
  define("ceil(number)", ceil),
  define("distanceKm(lat1, lon1, lat2, lon2)", distanceKm),
  define("inCidr(ip, range)", inCidr, { 1: CIDR }),
  define("time(value, format?, zone?)", time, { 0: TIME, 1: FORMAT, 2: ZONE }),
  define("hour(value, zone?)", hour, { 0: TIME, 1: ZONE }),
  define("dayOfWeek(value, zone?)", dayOfWeek, { 0: TIME, 1: ZONE }),
  define("duration(text)", duration, { 0: DURATION }),
  ...NEWER.map(([name, builtIn]): [string, BuiltIn] => [name, { ...builtIn, yields: true }]),
]);

export const FUNCTION_NAMES: readonly string[] = [...BUILT_INS.keys()];
