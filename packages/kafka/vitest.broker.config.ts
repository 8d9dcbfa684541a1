import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/kafka/test/broker/*.test.ts"],
    globalSetup: "packages/kafka/test/broker/support/global-setup.ts",
    // The tests mostly wait, but each runs several processes.
    maxWorkers: 2,
    testTimeout: 600_000,
    hookTimeout: 300_000,
  },
});
