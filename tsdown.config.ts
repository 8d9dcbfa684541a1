import { defineConfig } from "tsdown";

const shared = { format: "esm", fixedExtension: false, clean: false, logLevel: "warn" } as const;

export default defineConfig({
  ...shared,
  entry: ["api/*.ts", { weir: "packages/cli/src/main.ts" }],
  platform: "node",
  dts: process.env.WEIR_SKIP_TYPES ? false : { eager: true },
});
