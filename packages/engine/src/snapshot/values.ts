/**
 * Lets events through JSON unchanged, also those with a Date, a BigInt, undefined or a number that is not
 * finite. An instance of a class comes back as an object that reads, compares and serialises as it did.
 */

const TAG = "$weir";
const MAX_DEPTH = 2000;

/** Node's, where there is one. */
const { Buffer } = globalThis as {
  Buffer?: { from(bytes: number[]): object; isBuffer(value: unknown): boolean };
};

/** Returns the value itself if JSON can hold it. */
export function encodeValue(value: unknown, depth = 0): unknown {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number")
    return Number.isFinite(value) ? value : { [TAG]: "number", value: `${value}` };
  if (typeof value === "bigint") return { [TAG]: "bigint", value: `${value}` };
  if (typeof value !== "object") return { [TAG]: "undefined" };
  if (depth > MAX_DEPTH)
    throw new Error("Cannot take a snapshot: an event that is held contains itself, or is nested too deep.");
  const isArray = Array.isArray(value);
  const isPlain = isArray || Object.getPrototypeOf(value) === Object.prototype;
  const builtIn = isPlain ? undefined : encodeBuiltIn(value, depth + 1);
  if (builtIn !== undefined) return builtIn;
  const items: unknown[] = isArray ? value : Object.values(value);
  let encoded: unknown[] | null = null;
  for (let at = 0; at < items.length; at++) {
    const item = encodeValue(items[at], depth + 1);
    if (item === items[at]) continue;
    encoded ??= [...items];
    encoded[at] = item;
  }
  if (isPlain && encoded === null && (isArray || !Object.hasOwn(value, TAG))) return value;
  if (isArray) return encoded;
  const fields = Object.keys(value).map((name, at) => [name, (encoded ?? items)[at]]);
  return { [TAG]: "object", value: fields, ...outwardForm(value, isPlain, depth + 1) };
}

function encodeBuiltIn(value: object, depth: number): object | undefined {
  if (value instanceof Date) return { [TAG]: "date", value: `${value.getTime()}` };
  if (value instanceof URL) return { [TAG]: "url", value: value.href };
  if (value instanceof Uint8Array)
    return { [TAG]: Buffer?.isBuffer(value) ? "buffer" : "bytes", value: [...value] };
  if (!(value instanceof Map || value instanceof Set) || "toJSON" in value) return undefined;
  return { [TAG]: value instanceof Map ? "map" : "set", value: encodeValue([...value], depth) };
}

/** What an object shows besides its fields. */
function outwardForm(value: object, isPlain: boolean, depth: number): object {
  if ("toJSON" in value && typeof value.toJSON === "function") {
    const json: unknown = value.toJSON();
    return json === value ? {} : { [isPlain ? "ownJson" : "json"]: encodeValue(json, depth) };
  }
  const hasText =
    !isPlain && typeof value.toString === "function" && value.toString !== Object.prototype.toString;
  return hasText && Object.keys(value).length === 0 ? { text: String(value) } : {};
}

export function decodeValue(saved: unknown): unknown {
  if (typeof saved !== "object" || saved === null) return saved;
  if (Array.isArray(saved)) return saved.map(decodeValue);
  const { [TAG]: tag, value } = saved as Record<string, unknown>;
  if (tag === undefined) return saved;
  if (tag === "number") return Number(value);
  if (tag === "bigint") return BigInt(value as string);
  if (tag === "date") return new Date(Number(value));
  if (tag === "undefined") return undefined;
  if (tag === "url") return new URL(value as string);
  if (tag === "bytes" || (tag === "buffer" && !Buffer)) return Uint8Array.from(value as number[]);
  if (tag === "buffer") return Buffer?.from(value as number[]);
  if (tag === "map") return new Map(decodeValue(value) as [unknown, unknown][]);
  if (tag === "set") return new Set(decodeValue(value) as unknown[]);
  return decodeObject(saved as Record<string, unknown>);
}

function decodeObject({ value, json, ownJson, text }: Record<string, unknown>): object {
  const object = Object.fromEntries(
    (value as [string, unknown][]).map(([name, item]) => [name, decodeValue(item)]),
  );
  const data = decodeValue(json ?? ownJson);
  if (ownJson !== undefined) return Object.assign(object, { toJSON: () => data ?? null });
  const methods: object | null =
    json !== undefined
      ? { toJSON: () => data ?? null }
      : text !== undefined
        ? { toString: () => text }
        : null;
  return methods === null ? object : Object.setPrototypeOf(object, methods);
}
