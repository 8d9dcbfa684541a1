import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.{ts,tsx}", "test/*.test.ts"],
    // These need a broker or a browser, and have commands of their own.
    exclude: ["**/node_modules/**", "packages/kafka/test/broker/**", "packages/console/test/browser/**"],
    // Most of these wait for a process or a database, so no core need be kept spare.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
