import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratch } from "../../../test/support/weir.ts";
import { readEvents as readInBrowser } from "../src/index.ts";
import { readEventFiles, readEvents } from "../src/node/index.ts";
import { sortByTime } from "../src/node/sort.ts";
import { read } from "./support/read.ts";

const lines = (...events) => events.map((event) => `${JSON.stringify(event)}\n`).join("");
const readFiles = (files, options) => {
  const folder = scratch(files);
  return read(
    Object.keys(files).map((name) => join(folder, name)),
    options,
    readEventFiles,
  );
};

test("files of different forms are merged by time, and equal times go by the order of the files", async () => {
  const { events, errors } = await readFiles({
    "a.ndjson": `${lines({ timestamp: 1, n: "a" }, { timestamp: 3, n: "a" })}oops\n`,
    "b.csv.gz": gzipSync("timestamp;n\n1;b\n2;b\n9;b\n"),
    "c.json": "[]",
  });
  expect(events.map(({ timestamp, n }) => n + timestamp)).toEqual(["a1", "b1", "b2", "a3", "b9"]);
  expect(errors).toMatchObject([{ file: expect.stringMatching(/a\.ndjson$/), line: 3 }]);
});

test("sorting is stable, in memory and over any number of runs on disk, and leaves nothing there", async () => {
  const folder = scratch();
  const times = fc.array(fc.integer({ min: -3, max: 8 }), { maxLength: 90, size: "max" });
  const property = fc.asyncProperty(times, fc.constantFrom(1, 700, 1e9), async (drawn, memory) => {
    const records = drawn.map((time, line) => ({
      type: "event",
      event: { n: "é\n" },
      time,
      file: `f${line % 2}`,
      line,
    }));
    const sorted = await read(
      records.map((record) => [record]),
      { memory, folder },
      sortByTime,
    );
    expect(sorted.records).toEqual(records.toSorted((a, b) => a.time - b.time));
  });
  await fc.assert(property, { seed: 5, numRuns: 30 });
  expect(readdirSync(folder)).toEqual([]);
});

test("a sort that is left early removes its runs", async () => {
  const folder = scratch();
  const events = lines(...Array.from({ length: 20_000 }, (_, n) => ({ timestamp: -n })));
  const batches = readEventFiles([join(scratch({ events }), "events")], { sort: { memory: 1000, folder } });
  expect((await batches.next()).value[0].time).toBe(-19_999);
  expect(readdirSync(folder)).toHaveLength(1);
  await batches.return(undefined);
  expect(readdirSync(folder)).toEqual([]);
});

test("gzip files that were joined are read whole", async () => {
  const joined = Buffer.concat([gzipSync(lines({ n: 1 })), gzipSync(lines({ n: 2 }))]);
  expect((await read(joined, {}, readEvents)).events).toEqual([{ n: 1 }, { n: 2 }]);
});

test.each([readEvents, readInBrowser])("gzip that is cut short, or a bomb, is refused", async (reader) => {
  const packed = gzipSync(lines(...Array.from({ length: 5000 }, (_, n) => ({ n }))));
  expect((await read(packed.subarray(0, -500), {}, reader)).refusal).toMatch(/damaged or cut short/);
  const bomb = gzipSync(Buffer.alloc(40e6, " "));
  expect((await read(bomb, { format: "json" }, reader)).refusal).toMatch(/600 times.*gzipRatio/);
});

test("a missing file or a folder is refused before anything is read", () => {
  const folder = scratch();
  expect(() => readEventFiles([join(folder, "none.csv")])).toThrow(/none\.csv: there is no such file/);
  expect(() => readEventFiles([folder])).toThrow(/it is a folder/);
});

test("a Blob and a web stream are sources too", async () => {
  const blob = new Blob(["a,b\n1,2\n"]);
  const withoutIterator = { getReader: () => blob.stream().getReader() };
  for (const source of [blob, blob.stream(), withoutIterator])
    expect((await read(source)).events).toEqual([{ a: 1, b: 2 }]);
});

test.each([['{"a":"é"}\n'], ["a;b\né;2\n"], ["[{\n", '"a":"é"},']])(
  "a live source's first event comes without waiting for a second: %j",
  async (...chunks) => {
    async function* silentAfterwards() {
      yield* chunks.map((chunk) => Buffer.from(chunk));
      yield Buffer.from("\n");
      await new Promise(() => undefined);
    }
    const batches = readEvents(silentAfterwards(), { live: true });
    expect((await batches.next()).value).toMatchObject([{ event: { a: "é" } }]);
    await batches.return(undefined);
  },
);

test("one path needs no array", async () => {
  const path = join(scratch({ "a.csv": "a,b\n1,2\n" }), "a.csv");
  expect((await read(path, {}, readEventFiles)).events).toEqual([{ a: 1, b: 2 }]);
});

test.each([{ format: "tsv" }, { delimiter: "tab" }])("%o reads as the flag does", async (options) => {
  expect((await read("a,x\tb\nc,d\t2\n", options)).events).toEqual([{ "a,x": "c,d", b: 2 }]);
});

test.each([
  [{ format: "xls" }, /^format must be one of "ndjson", .*, not "xls"/],
  [{ dateOrder: "MDY" }, /^dateOrder must be one of/],
  [{ decimalSeparator: "comma" }, /^decimalSeparator must be one of/],
  [{ columns: "a,b" }, /^columns must be an array/],
  [{ rules: { id: "r" } }, /^rules must be an array/],
])("%o is refused by name", async (options, message) => {
  await expect(read("a,b\n1,2\n", options)).rejects.toThrow(message);
});

test.each([[[{ a: 1 }]], [{ a: 1 }], [undefined]])("%o is no source", async (source) => {
  await expect(read(source)).rejects.toThrow(/^readEvents takes text/);
});

test("digits below the millisecond order sorted and merged events, which keep their lines", async () => {
  const at = (digits) => ({ timestamp: `2024-03-15T10:00:00.000${digits}Z` });
  const places = ({ records }) => records.map(({ file, line }) => file.at(-1) + line);
  for (const sort of [true, { memory: 1 }])
    expect(places(await readFiles({ a: lines(at(900), at(100)), b: lines(at(500)) }, { sort }))).toEqual([
      "a2",
      "b1",
      "a1",
    ]);
  expect(places(await readFiles({ a: lines(at(900)), b: lines(at(500)) }))).toEqual(["b1", "a1"]);
});

test("events from the future are caught in their own files, also one that is alone in its file", async () => {
  const [now, future] = [{ timestamp: "2024-03-15" }, { timestamp: "2999-01-01" }];
  for (const sort of [true, false]) {
    const { errors } = await readFiles(
      { a: lines(now, future, now, future, now), b: lines(future) },
      { sort },
    );
    expect(errors.map(({ file, line }) => file.at(-1) + line)).toEqual(["a2", "a4", "b1"]);
  }
});
