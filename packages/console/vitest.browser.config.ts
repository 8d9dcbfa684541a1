import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/console/test/browser/*.test.ts"],
    // Each file runs a browser and a service, which want a core each.
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
