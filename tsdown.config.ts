import { defineConfig } from "tsdown";

export default defineConfig({
  entry: ["api/*.ts", { weir: "packages/cli/src/main.ts" }],
  format: "esm",
  platform: "node",
  fixedExtension: false,
  clean: false,
  logLevel: "warn",
  dts: process.env.WEIR_SKIP_TYPES ? false : { eager: true },
  // Every command loads these, and their many small files would take longer to load than it takes to run.
  deps: { alwaysBundle: [/^zod/, "jsonc-parser"], onlyBundle: false },
  // The `main` of jsonc-parser cannot be bundled.
  inputOptions: { resolve: { mainFields: ["module", "main"] } },
});
