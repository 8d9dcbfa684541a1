import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_LIMITS } from "@weir/engine";
import { DEFAULT_READ_LIMITS } from "@weir/events";
import { expect, test } from "vitest";
import { ROOT } from "../../../../test/support/weir.ts";
import { LIMIT_NAMES } from "../../src/flags/limits.ts";

const defaults = { ...DEFAULT_LIMITS, ...DEFAULT_READ_LIMITS };

test("--limit knows every limit", () => {
  expect(LIMIT_NAMES.toSorted()).toEqual(Object.keys(defaults).toSorted());
});

test("the manual states every limit with its default", () => {
  const rows = readFileSync(join(ROOT, "docs/limits.md"), "utf8").matchAll(/^\| `(\w+)` \| ([\d,]+) \|/gm);
  expect(
    Object.fromEntries([...rows].map(([, name, value]) => [name, Number(value.replaceAll(",", ""))])),
  ).toEqual(defaults);
});
