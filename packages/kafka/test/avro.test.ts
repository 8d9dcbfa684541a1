import avsc from "avsc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { avroDecoder } from "../src/records/avro.ts";
import { createPayloadReader } from "../src/records/payload.ts";
import { Pending, SchemaRegistry } from "../src/records/schema-registry.ts";
import { framed } from "./support/frames.ts";
import { serveJson } from "./support/server.ts";

/** Zigzag, and then seven bits a byte. */
function long(value) {
  const bytes = [];
  let rest = BigInt.asUintN(64, (BigInt(value) << 1n) ^ (BigInt(value) >> 63n));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.of(...bytes, Number(rest));
}
const sized = (hex) => Buffer.concat([long(hex.length / 2), Buffer.from(hex, "hex")]);
const encoded = (schema, value) => avsc.Type.forSchema(schema, { wrapUnions: true }).toBuffer(value);
const decode = (schema, bytes) => JSON.parse(JSON.stringify(avroDecoder([schema], 1000)(bytes)));
const timed = (logicalType, type = "long") => ({ type, logicalType });
const decimal = (scale) => ({ type: "bytes", logicalType: "decimal", precision: 38, scale });

test.each([
  ["long", long(2n ** 53n - 1n), 9007199254740991],
  ["long", long(-(2n ** 63n)), "-9223372036854775808"],
  [decimal(2), sized("07cf"), 19.99],
  [decimal(3), sized("fb"), -0.005],
  [decimal(2), sized("2710"), 100],
  [decimal(0), sized("64"), 100],
  [decimal(2), sized(""), 0],
  [decimal(2), sized("00ab54a98ceb1f0ad3"), "123456789012345678.91"],
  [{ type: "fixed", name: "Price", size: 2, logicalType: "decimal", scale: 1 }, Buffer.of(0xff, 0xff), -0.1],
  [timed("timestamp-millis"), long(1_700_000_000_001), "2023-11-14T22:13:20.001Z"],
  [timed("timestamp-micros"), long(-1), "1969-12-31T23:59:59.999999Z"],
  [timed("timestamp-nanos"), long(1_700_000_000_123_456_789n), "2023-11-14T22:13:20.123456789Z"],
  [timed("timestamp-millis"), long(2n ** 63n - 1n), "9223372036854775807"],
  [timed("local-timestamp-millis"), long(1000), "1970-01-01T00:00:01.000"],
  [timed("date", "int"), long(19_675), "2023-11-14"],
  [timed("time-millis", "int"), long(3_600_001), "01:00:00.001"],
  [timed("unheard-of"), long(2n ** 60n), "1152921504606846976"],
  ["float", encoded("float", 1.1), 1.1],
  ["double", encoded("double", Number.NaN), "NaN"],
  ["bytes", sized("ff00"), "/wA="],
  [["null", "int", "long", timed("uuid", "string")], Buffer.concat([long(2), long(0)]), 0],
  [["null", timed("timestamp-millis")], Buffer.concat([long(1), long(0)]), "1970-01-01T00:00:00.000Z"],
  [["null", "string"], long(0), null],
])("reads %j", (schema, bytes, expected) => {
  expect(decode(schema, bytes)).toEqual(expected);
});

const TREE = {
  type: "record",
  name: "Tree",
  namespace: "shop",
  fields: [
    { name: "colour", type: { type: "enum", name: "Colour", symbols: ["RED", "BLUE"] } },
    { name: "tags", type: { type: "map", values: ["null", "Colour"] } },
    { name: "children", type: { type: "array", items: "shop.Tree" } },
  ],
};

test("reads nested and recursive types as plain JSON, whatever their defaults", () => {
  const leaf = { colour: "BLUE", tags: {}, children: [] };
  const bytes = encoded(TREE, {
    colour: "RED",
    tags: { a: null, b: { "shop.Colour": "RED" } },
    children: [leaf],
  });
  const withDefaults = { ...TREE, fields: TREE.fields.map((field) => ({ ...field, default: 7 })) };
  expect(decode(withDefaults, bytes)).toEqual({
    colour: "RED",
    tags: { a: null, b: "RED" },
    children: [leaf],
  });
});

test("any bytes are read or refused, and a false count is refused at the limit", () => {
  const decoder = avroDecoder([TREE], 1000);
  const property = fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
    try {
      return typeof decoder(Buffer.from(bytes)).colour === "string";
    } catch (error) {
      return error instanceof Error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(() => decode({ type: "array", items: "null" }, long(2 ** 31))).toThrow("more than 1000 items");
});

/** Answers as Confluent documents its API. The broker tests use a real registry. */
async function readerWith(answers, options) {
  const asked = [];
  const url = await serveJson((request) => {
    asked.push(request);
    return answers(request) ?? [404, { error_code: 40403, message: "Schema not found" }];
  });
  const registry = new SchemaRegistry({ url: `${url}/api`, ...options }, 1000, new AbortController().signal);
  const readPayload = createPayloadReader(100, registry);
  /** Gives what the record is, or the first fault that holds it up. */
  async function read(id, body, writtenAt = 0) {
    for (;;) {
      const outcome = readPayload(framed(id, body), writtenAt);
      if (!(outcome instanceof Pending)) return outcome.json ?? outcome;
      if (outcome.fault) return outcome.fault;
      await outcome.ready;
    }
  }
  return { read, asked };
}

test("a schema is fetched once, with those that it refers to, as the user given", async () => {
  const money = { type: "fixed", name: "shop.Money", size: 1, logicalType: "decimal", scale: 1 };
  const order = { type: "record", name: "Order", fields: [{ name: "total", type: "shop.Money" }] };
  const references = [{ name: "shop.Money", subject: "shop/money", version: 2 }];
  const answers = {
    "/api/schemas/ids/7": [200, { schema: JSON.stringify(order), references }],
    "/api/subjects/shop%2Fmoney/versions/2?deleted=true": [200, { schema: JSON.stringify(money) }],
  };
  const { read, asked } = await readerWith(({ url }) => answers[url], {
    username: "key",
    password: "secret",
  });
  expect([await read(7, [15]), await read(7, [16])]).toEqual([{ total: 1.5 }, { total: 1.6 }]);
  expect(asked.map(({ headers }) => headers.authorization)).toEqual(
    Array(2).fill(`Basic ${btoa("key:secret")}`),
  );
});

test.each([
  [[200, { schemaType: "PROTOBUF", schema: "message A {}" }], /The schema 1 is PROTOBUF/],
  [[200, { schema: '{"type":"record"}' }], /The schema 1 is not valid Avro/],
  [undefined, /has no schema with the id 1/],
])("the answer %j makes a dead letter", async (answer, message) => {
  const { read } = await readerWith(() => answer);
  expect(await read(1, [2])).toEqual({ reason: "unknown-schema", message: expect.stringMatching(message) });
});

test.each([
  [[401, { error_code: 401 }], /answers 401 .* user and password/],
  [[404, { error_code: 404 }], /answers 404 .* URL/],
  [[302, {}], /answers 302/],
  [[200, "a login page"], /gives no schema/],
  [[500, { error_code: 50001 }], /answers 500/],
])("the answer %j holds the record", async (answer, message) => {
  const { read } = await readerWith(() => answer);
  const outcome = await read(1, [2]);
  expect(outcome).toBeInstanceOf(Error);
  expect(outcome.message).toMatch(message);
});

test("a replica that has not heard of a new record's schema is asked again", async () => {
  const { read, asked } = await readerWith(() => (asked.length > 2 ? [200, { schema: '"int"' }] : undefined));
  expect(await read(1, [2], Date.now())).toBe(1);
});
