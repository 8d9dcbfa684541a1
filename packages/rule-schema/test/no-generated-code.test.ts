import { expect, test, vi } from "vitest";

vi.mock("zod/mini", () => {
  throw new Error("zod was loaded.");
});

// A page under a strict CSP reports even an attempt that is caught.
test("loading and checking neither call Function nor load zod", async () => {
  const attempt = vi.fn();
  vi.stubGlobal("Function", new Proxy(Function, { construct: attempt, apply: attempt }));
  try {
    const { checkDocument, ruleJsonSchema } = await import("../src/index.ts");
    expect(checkDocument({ id: "r", pattern: [{ name: "a", times: { min: 1 } }] })).toEqual([]);
    expect(checkDocument({ id: "r", pattern: { name: "a" } })).toHaveLength(1);
    ruleJsonSchema();
  } finally {
    vi.unstubAllGlobals();
  }
  expect(attempt).not.toHaveBeenCalled();
});
