// Turns Avro into the JSON that rules read. avsc decodes; this file decides how each type looks as JSON, so
// that no digit is lost: what a number cannot hold exactly becomes text, as it does in JSON input.
import avsc, { type Schema } from "avsc";

export type AvroDecoder = (body: Buffer) => unknown;

type Convert = (value: never) => unknown;

interface SchemaObject {
  type: unknown;
  logicalType?: string;
  scale?: number;
  fields?: { name: string; type: unknown }[];
  items?: unknown;
  values?: unknown;
}

const DAY_MS = 86_400_000;
/** The span of `Date`. Some producers write the largest long for "never". */
const MOST_SECONDS = 8_640_000_000_000n;
const MOST_SCALE = 1000;
const FLOAT_DIGITS = 9;

function integerOf(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

const EXACT_LONG = avsc.types.LongType.__with({
  fromBuffer: (bytes: Buffer) => integerOf(bytes.readBigInt64LE()),
  toBuffer: unused,
  fromJSON: unused,
  toJSON: unused,
  isValid: unused,
  compare: unused,
});

function unused(): never {
  throw new Error("Avro is only read here.");
}

function decimalOf(bytes: Buffer, scale: number): number | string {
  const unscaled = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString("hex")}`));
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
  const [whole, fraction] = [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)];
  const text = `${unscaled < 0n ? "-" : ""}${whole}.${fraction}`.replace(/\.?0*$/, "");
  return String(Number(text)) === text ? Number(text) : text;
}

/** ISO 8601 in UTC, without the zone. The count is in units of which `digits` make up the fraction. */
function dateTimeOf(count: number | string, digits: number): string | undefined {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((BigInt(count) % perSecond) + perSecond) % perSecond;
  const seconds = (BigInt(count) - fraction) / perSecond;
  if (seconds > MOST_SECONDS || seconds < -MOST_SECONDS) return undefined;
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -".000Z".length);
  return `${whole}.${String(fraction).padStart(digits, "0")}`;
}

/** Undefined for a logical type that is unknown or misplaced, which Avro says to read as its base. */
function logicalConverter({ type, logicalType = "", scale = 0 }: SchemaObject): Convert | undefined {
  if (logicalType === "decimal" && (type === "bytes" || type === "fixed")) {
    const isUsable = Number.isInteger(scale) && scale >= 0 && scale <= MOST_SCALE;
    return isUsable ? (bytes: Buffer) => decimalOf(bytes, scale) : undefined;
  }
  if (logicalType === "uuid" && type === "fixed") {
    return (bytes: Buffer) => bytes.toString("hex").replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }
  if (type !== "int" && type !== "long") return undefined;
  if (logicalType === "date") return (days: number) => dateTimeOf(days * DAY_MS, 3)?.split("T")[0] ?? days;
  const [, kind, unit] = /^(time|timestamp|local-timestamp)-(millis|micros|nanos)$/.exec(logicalType) ?? [];
  if (!kind) return undefined;
  const digits = unit === "millis" ? 3 : unit === "micros" ? 6 : 9;
  return (count: number | string) => {
    const text = dateTimeOf(count, digits);
    if (text === undefined) return count;
    return kind === "time" ? text.split("T")[1] : kind === "timestamp" ? `${text}Z` : text;
  };
}

/** The shortest decimal that is this 32-bit float: 1.1, not 1.100000023841858. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(FLOAT_DIGITS));
}

const base64Of = (bytes: Buffer): string => bytes.toString("base64");
const doubleOf = (value: number): number | string => (Number.isFinite(value) ? value : String(value));

const BASE_CONVERTERS = new Map<unknown, Convert>([
  ["bytes", base64Of],
  ["fixed", base64Of],
  ["double", doubleOf],
  ["float", (value: number) => doubleOf(shortestFloat(value))],
]);
const PLAIN_TYPES = new Set<unknown>(["null", "boolean", "int", "long", "string", "enum"]);

/** Applies the function that `converted` left in the schema, as a value is read. */
class Converted extends avsc.types.LogicalType {
  readonly #convert: Convert;

  constructor({ convert, ...schema }: SchemaObject & { convert: Convert }, options: object) {
    super({ ...schema, logicalType: undefined } as Schema, options);
    this.#convert = convert;
  }

  protected override _fromValue(value: never): unknown {
    return this.#convert(value);
  }
}

const converted = (schema: object, convert: Convert) => ({ ...schema, logicalType: "converted", convert });

/** A record of one field takes no bytes of its own, so it can give any type a conversion. */
const boxed = (type: unknown, unbox: (box: { value: unknown }) => unknown) =>
  converted({ type: "record", fields: [{ name: "value", type }] }, unbox);

/** The same bytes, described so that avsc reads them as plain JSON. `onItem` hears of each array or map item. */
function readable(written: unknown, onItem: () => void): unknown {
  const inner = (schema: unknown) => readable(schema, onItem);
  const item = (schema: unknown) =>
    boxed(inner(schema), ({ value }) => {
      onItem();
      return value;
    });
  if (Array.isArray(written))
    return boxed(written.map(inner), ({ value }) => value && Object.values(value)[0]);
  const schema = (typeof written === "string" ? { type: written } : written) as SchemaObject;
  const { type } = schema;
  if (type === "array") return { type, items: item(schema.items) };
  if (type === "map") return { type, values: item(schema.values) };
  if (type === "record" || type === "error") {
    // Defaults are left out: no reading needs them, and avsc refuses some that registries take.
    const fields = schema.fields?.map((field) => ({ name: field.name, type: inner(field.type) }));
    return { ...schema, type: "record", logicalType: undefined, fields };
  }
  const convert = logicalConverter(schema) ?? BASE_CONVERTERS.get(type);
  if (convert) return converted(schema, convert);
  if (PLAIN_TYPES.has(type)) return { ...schema, logicalType: undefined };
  return typeof type === "string" ? type : inner(type);
}

/**
 * `schemas` ends in the record's own, after those that it refers to. The decoder throws on bytes that do not
 * fit the schema, and a `RangeError` past `mostItems` items of arrays and maps: avsc trusts an array's count,
 * so a few wrong bytes could keep it reading for ever.
 */
export function avroDecoder(schemas: readonly unknown[], mostItems: number): AvroDecoder {
  let items = 0;
  const onItem = () => {
    if (++items > mostItems) throw new RangeError(`It has more than ${mostItems} items.`);
  };
  const options = {
    registry: {},
    wrapUnions: true,
    omitRecordMethods: true,
    logicalTypes: { converted: Converted },
    typeHook: ({ type, logicalType }: SchemaObject) =>
      type === "long" && !logicalType ? EXACT_LONG : undefined,
  };
  const types = schemas.map((schema) =>
    avsc.Type.forSchema(readable(schema, onItem) as Schema, options as never),
  );
  const type = types.at(-1) as avsc.Type;
  return (body) => {
    items = 0;
    return type.fromBuffer(body);
  };
}
