import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readEventFiles } from "../src/node/index.ts";
import { unzstd } from "../src/packed/zstd.ts";
import { isoFromNanoseconds } from "../src/time/iso-text.ts";
import { chunkSizes, damages, numRuns } from "./support/damage.ts";
import { inChunks, read, ruleWhere, TIMED_RULE } from "./support/read.ts";

const pathOf = (name) => fileURLToPath(new URL(`files/${name}`, import.meta.url));
const bytesOf = (name) => readFileSync(pathOf(name));
const TEN = Date.UTC(2024, 2, 15, 10);

describe("Parquet, as pyarrow and DuckDB write it", () => {
  const logins = Array.from({ length: 300 }, (_, n) => ({
    timestamp: new Date(TEN + n * 1000).toISOString(),
    user: `u${n % 7}`,
    n: n % 10 === 9 ? undefined : n,
  }));
  const KINDS = ["none", "snappy", "gzip", "brotli", "zstd", "lz4", "checked", "int96"];

  test.each(KINDS)("is read from logins-%s", async (kind) => {
    const { events, records } = await read(pathOf(`logins-${kind}.parquet`), {}, readEventFiles);
    expect(events).toEqual(logins);
    expect(records.at(-1)).toMatchObject({ time: TEN + 299_000, line: 300 });
  });

  test("is read from a Blob, a stream and gzip too", async () => {
    const bytes = bytesOf("logins-snappy.parquet");
    for (const source of [new Blob([bytes]), inChunks(bytes, [1, 100]), gzipSync(bytes)])
      expect((await read(source)).events).toEqual(logins);
  });

  test("keeps every digit of times, decimals and 64-bit numbers", async () => {
    const { events, records } = await read(bytesOf("types-arrow.parquet"));
    expect(events).toEqual([
      {
        ...{
          timestamp: "2024-03-15T10:00:00.123456789Z",
          local: "2024-03-15T10:00:00.000250",
          day: "2024-03-15",
          clock: "10:00:01.000",
        },
        ...{ small: 7, id: "9007199254740993", unsigned: "18446744073709551615" },
        ...{
          price: -1057.27,
          fine: 1.1,
          key: "12345678901234567890120",
          single: 1.1,
          flag: true,
          bytes: "ff00",
        },
        ...{ tags: ["a", null], items: [{ cost: 0.3, count: 2 }], labels: { env: 1 } },
      },
      {},
    ]);
    expect(records[0]).toMatchObject({ time: TEN + 123, fraction: 0.456789 });
  });

  test("is fitted to the rules, and a time without a zone is in the given one", async () => {
    const rules = [TIMED_RULE, ruleWhere("amount > 100")];
    expect(await read(bytesOf("types-duckdb.parquet"), { rules, timeZone: "+01:00" })).toMatchObject({
      events: [
        {
          amount: 250.5,
          id: "00000000-0000-4000-8000-000000000001",
          who: { name: "Zoë", ages: [1, 2] },
          wait: { days: 3 },
          extra: { a: 1 },
        },
      ],
      times: [TEN - 3_600_000],
    });
  });

  test("gives only records or a refusal when damaged, and never fewer rows in silence", async () => {
    const flips = fc.tuple(fc.nat(), fc.nat(255)).map(
      ([at, byte]) =>
        (bytes) =>
          Uint8Array.from(bytes).with(5 + (at % (bytes.length - 5)), byte),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...KINDS),
      fc.oneof(flips, flips, damages),
      async (kind, damage) => {
        const { records, refusal } = await read(damage(bytesOf(`logins-${kind}.parquet`)), {
          format: "parquet",
        });
        expect(refusal ?? records.length).toEqual(
          refusal === undefined ? 300 : expect.stringMatching(/^input(:\d+)?: \S/),
        );
      },
    );
    await fc.assert(property, { seed: 17, numRuns });
  });

  test("is refused where a page's checksum does not fit", async () => {
    const bytes = bytesOf("logins-checked.parquet");
    bytes[bytes.indexOf("u5")] ^= 1;
    expect((await read(bytes)).refusal).toMatch(/^input:1: .*column user.*checksum/);
  });
});

describe("zstd, as the zstd command writes it", () => {
  const short = bytesOf("short.csv.zst");
  const blocks = bytesOf("blocks.csv.zst");
  const rows = Array.from({ length: 20_000 }, (_, n) => ({ n: n % 97, word: `word${n % 13}` }));

  test("is read in any chunks, with frames joined or skipped", async () => {
    const skipped = Buffer.from([0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9]);
    const joined = Buffer.concat([skipped, short, skipped, blocks]);
    for (const sizes of [[1], [7, 100], [2 ** 20]])
      expect(JSON.stringify((await read(inChunks(joined, sizes))).events)).toBe(
        JSON.stringify([{ n: 1, word: "Zoë" }, ...rows]),
      );
  });

  test("is held to the limit on growth, and to a window that fits in memory", async () => {
    expect((await read(bytesOf("swelling.zst"))).refusal).toMatch(
      /zstd data grows to over 600 times.*gzipRatio/,
    );
    expect(() => unzstd(blocks, 1000)).toThrow(RangeError);
    expect((await read(Uint8Array.from(blocks).with(5, 0xa0))).refusal).toMatch(/window/);
  });

  test("gives what was packed or an error, however it is damaged", () => {
    const plain = Buffer.from(unzstd(blocks, 2 ** 20));
    const outcome = (bytes) => {
      try {
        return bytes.length === 0 || plain.equals(unzstd(bytes, 2 ** 20));
      } catch (error) {
        return error instanceof Error;
      }
    };
    fc.assert(
      fc.property(damages, (damage) => outcome(damage(blocks))),
      { seed: 17, numRuns },
    );
  });

  test("that was cut short is refused", async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 4, max: short.length - 1 }),
      chunkSizes,
      async (length, sizes) => {
        expect((await read(inChunks(short.subarray(0, length), sizes))).refusal).toMatch(
          /zstd data is damaged or cut short/,
        );
      },
    );
    await fc.assert(property, { seed: 17, numRuns: 40 });
  });
});

test("a count of nanoseconds is written as Date writes it, with its further digits", () => {
  const property = fc.property(fc.integer({ min: -4e12, max: 4e12 }), fc.nat(999_999), (time, below) => {
    const digits = String(below)
      .padStart(6, "0")
      .replace(/(000)+$/, "");
    expect(isoFromNanoseconds(BigInt(time) * 1_000_000n + BigInt(below))).toBe(
      new Date(time).toISOString().replace("Z", `${digits}Z`),
    );
  });
  fc.assert(property, { seed: 17, numRuns: 500 });
});
