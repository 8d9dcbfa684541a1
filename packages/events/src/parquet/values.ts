/** Parquet's values as the plain JSON that the other formats give. */

import type { SchemaElement, SchemaTree } from "hyparquet";
import { isListLike, isMapLike } from "hyparquet/src/schema.js";
import { setOwn } from "../fields/set-field.ts";
import { isoFromMilliseconds, isoFromNanoseconds } from "../time/iso-text.ts";

export type Convert = (value: unknown) => unknown;

const NANOSECONDS = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n } as const;
const DAY = 86_400_000;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** hyparquet would make dates of these, and drop the digits below the millisecond. */
export const PARSERS = {
  timestampFromMilliseconds: (count: bigint) => count * NANOSECONDS.MILLIS,
  timestampFromMicroseconds: (count: bigint) => count * NANOSECONDS.MICROS,
  timestampFromNanoseconds: (count: bigint) => count,
  dateFromDays: (days: number) => isoFromMilliseconds(days * DAY)?.slice(0, -14) ?? days,
};

/** Also takes from the schema those types that hyparquet would round or refuse, so that they arrive raw. */
export function converterOf(node: SchemaTree): Convert {
  const convert = itemConverter(node);
  const present: Convert = (value) => (value === null || value === undefined ? null : convert(value));
  return node.element.repetition_type === "REPEATED" ? listOf(present) : present;
}

function itemConverter(node: SchemaTree): Convert {
  const { children, element } = node;
  if (children.length === 0) return leafConverter(element);
  if (element.logical_type?.type === "VARIANT") return plain;
  const repeated = children[0] as SchemaTree;
  if (isListLike(node))
    return repeated.children.length === 0
      ? converterOf(repeated)
      : listOf(converterOf(repeated.children[0] as SchemaTree));
  if (isMapLike(node)) {
    const convertValue = converterOf(repeated.children[1] as SchemaTree);
    return objectOf(() => convertValue);
  }
  const members = new Map(children.map((child) => [child.element.name, converterOf(child)]));
  return objectOf((name) => members.get(name) ?? plain);
}

function listOf(convert: Convert): Convert {
  return (value) => (Array.isArray(value) ? value.map(convert) : convert(value));
}

function objectOf(converterFor: (name: string) => Convert): Convert {
  return (value) => {
    if (typeof value !== "object" || Array.isArray(value)) return plain(value);
    const object = {};
    for (const [name, member] of Object.entries(value as object))
      setOwn(object, name, converterFor(name)(member));
    return object;
  };
}

function leafConverter(element: SchemaElement): Convert {
  const { type, converted_type: older = "", logical_type: logical } = element;
  if (older === "DECIMAL" || logical?.type === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    element.converted_type = element.logical_type = undefined;
    return (value) => decimal(value instanceof Uint8Array ? signedOf(value) : BigInt(value as bigint), scale);
  }
  if (older === "INTERVAL" || older === "BSON") element.converted_type = element.logical_type = undefined;
  if (older === "INTERVAL") return interval;
  if (logical?.type === "TIMESTAMP" || older.startsWith("TIMESTAMP") || type === "INT96") {
    // Without its Z, a time that names no zone is read in the zone that the user gives.
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    return (value) =>
      isoFromNanoseconds(value as bigint)?.slice(0, isLocal ? -1 : undefined) ?? String(value);
  }
  if (logical?.type === "TIME" || older.startsWith("TIME_")) {
    const unit =
      NANOSECONDS[logical?.type === "TIME" ? logical.unit : older === "TIME_MILLIS" ? "MILLIS" : "MICROS"];
    return (value) => isoFromNanoseconds(BigInt(value as bigint) * unit)?.slice(11, -1) ?? String(value);
  }
  return type === "FLOAT" ? (value) => plain(shortestFloat(value as number)) : plain;
}

function plain(value: unknown): unknown {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : null;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "object" || value === null) return null;
  if (value instanceof Uint8Array) return textOf(value);
  if (value instanceof Date) return isoFromMilliseconds(value.getTime()) ?? null;
  if (Array.isArray(value)) return value.map(plain);
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, plain(member)]));
}

/** Older writers store text as plain bytes. Other bytes are given in hexadecimal. */
function textOf(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  }
}

/** The number that the decimal's digits spell, or beyond 2^53 the digits themselves. */
function decimal(unscaled: bigint, scale: number): number | string {
  const number = Number(`${unscaled}e${-scale}`);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
  const digits = String(unscaled);
  return scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(/\.?0*$/, "") : digits;
}

function signedOf(bytes: Uint8Array): bigint {
  if (bytes.length > 64) throw new Error("a decimal is too long");
  return BigInt.asIntN(
    bytes.length * 8,
    bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

function interval(value: unknown): unknown {
  const { buffer, byteOffset } = value as Uint8Array;
  const part = (at: number) => new DataView(buffer, byteOffset, 12).getUint32(at, true);
  return { months: part(0), days: part(4), milliseconds: part(8) };
}

/** A 32-bit 1.1 widens to 1.100000023841858, which no rule's 1.1 would equal. */
function shortestFloat(value: number): number {
  for (let digits = 6; digits < 10 && !Number.isInteger(value); digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
