import { expect, test, vi } from "vitest";

// A page under a strict CSP reports even an attempt that is caught, as zod's own probe is.
test("loading and checking neither call Function nor configure a host's zod", async () => {
  const attempt = vi.fn();
  const { config, globalRegistry } = await import("zod/mini");
  const before = { ...config() };
  const registered = vi.spyOn(globalRegistry, "add");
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
  expect(registered).not.toHaveBeenCalled();
  expect(config()).toEqual(before);
});
