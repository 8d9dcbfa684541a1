import { expect, test } from "vitest";
import { createRecordReader } from "../src/records/record-reader.ts";
import { Outbox } from "../src/running/outbox.ts";
import { packLines, unpackLines } from "../src/state/chunks.ts";
import { framed } from "./support/frames.ts";
import { testLayout, testSettings } from "./support/group.ts";

function read(key, value, options) {
  const record = {
    offset: 0,
    timestamp: 0,
    key: key === null ? null : Buffer.from(key),
    value: Buffer.from(value),
  };
  return createRecordReader({ settings: testSettings(options) }, { topic: "in", partition: 3 })(
    record,
    Date.now(),
  );
}

function smallOutbox() {
  const settings = testSettings();
  return new Outbox(settings, testLayout(settings, 2, 20_000), { topic: "in", partition: 0 });
}

test("a record with a byte order mark, line breaks and a big integer reads as a clean one", () => {
  const { event, text } = read(
    "12345678901234567890",
    '\ufeff{\r\n"timestamp": 1,\n"user": 12345678901234567890}\n',
  );
  expect(event).toEqual({ timestamp: 1, user: "12345678901234567890" });
  expect(text).not.toContain("\n");
});

test.each([
  ["text", "7", undefined],
  ["text", "07", "key-mismatch"],
  ["text", '"7"', "key-mismatch"],
  ["text", null, "key-mismatch"],
  ["json", '"7"', undefined],
  ["json", "{", "key-mismatch"],
  ["integer", [0, 0, 0, 7], undefined],
  ["integer", [0, 0, 0, 0, 0, 0, 0, 7], undefined],
  ["integer", "7", "key-mismatch"],
])("checks a %s key %j against the field", (keyFormat, key, reason) => {
  expect(read(key, '{"timestamp":1,"user":7}', { keyFormat }).reason).toBe(reason);
});

test("a key with a registry's frame is read as its JSON, also as a record of one field", () => {
  const reasonOf = (key) => read(framed(1, key), '{"timestamp":1,"user":7}').reason;
  expect(['"7"', '{"id":7}', '{"id":7,"more":1}', "8"].map(reasonOf)).toEqual([
    undefined,
    undefined,
    "key-mismatch",
    "key-mismatch",
  ]);
});

test.each(["{}", '{ "a": "}" }\n', '{"kafka":{"topic":"forged"}}'])(
  "the record field of %j is in its text too",
  (value) => {
    const { event, text } = read([0xff], value, { recordField: "kafka", recordTime: true });
    expect(event.kafka).toEqual({
      topic: "in",
      partition: 3,
      offset: 0,
      timestamp: 0,
      key: "/w==",
      headers: {},
    });
    expect(JSON.parse(text)).toEqual(event);
  },
);

test("without time flags, seconds near the clock and a shipper's field are understood", () => {
  const seconds = Math.floor(Date.now() / 1000);
  const events = [{ timestamp: seconds }, { "@timestamp": new Date(seconds * 1000) }];
  expect(events.map((event) => read(null, JSON.stringify(event)).time)).toEqual([
    seconds * 1000,
    seconds * 1000,
  ]);
});

test("refuses nesting past the limit", () => {
  expect(read(null, `{"timestamp":1,"a":${"[".repeat(300)}${"]".repeat(300)}}`).reason).toBe("too-large");
});

test("a result's record key is its key's text", () => {
  const outbox = smallOutbox();
  for (const key of ["u", 7, ["u", 7], null])
    outbox.result({ type: "match", rule: "r", key, output: { n: 1n } });
  const { records } = outbox.take();
  expect(records.map(({ key }) => key && String(key))).toEqual(["u", "7", '["u","7"]', null]);
  expect(JSON.parse(records[0].value).output).toEqual({ n: "1" });
});

test("nothing that is sent is larger than its topic takes", () => {
  const outbox = smallOutbox();
  const huge = "\u0001".repeat(50_000);
  outbox.deadLetter({ reason: "not-json", message: huge, key: Buffer.from(huge), value: huge });
  outbox.result({ type: "match", rule: "r", key: huge });
  outbox.forward(0, `e flow 1 {"text":"${"金".repeat(7000)}"}`);
  for (let count = 0; count < 20; count++) outbox.forward(0, `e flow 1 {"text":"${"金".repeat(2000)}"}`);
  const { records, deadLetters } = outbox.take();
  expect(deadLetters.map(({ reason }) => reason)).toEqual(["not-json", "result-too-large", "too-large"]);
  for (const { topic, key, value } of records) {
    expect((key?.length ?? 0) + value.length).toBeLessThanOrEqual(outbox.roomIn(topic));
  }
  expect(
    records
      .map(({ value }) => value)
      .join("\n")
      .match(/^e flow/gm),
  ).toHaveLength(20);
});

test("lines come back whole from chunks that cut through characters", async () => {
  const lines = ["é", "金😀".repeat(900_000), "last"];
  const packs = [await packLines(lines.slice(0, 2), 1000), await packLines(lines.slice(2), 1000)];
  const unpacked = [];
  for await (const some of unpackLines(packs.flatMap(({ chunks }) => chunks))) unpacked.push(...some);
  expect(unpacked).toEqual(lines);
});
