import { defineConfig } from "tsdown";

const shared = { format: "esm", platform: "node", fixedExtension: false, clean: false } as const;

/** Every command loads these, and their many small files would take longer to load than it takes to run. */
const INLINED = ["zod", "jsonc-parser"];

export default defineConfig([
  {
    ...shared,
    entry: ["api/*.ts", { weir: "packages/cli/src/main.ts" }],
    dts: false,
    deps: { alwaysBundle: INLINED.map((name) => new RegExp(`^${name}(/|$)`)), onlyBundle: false },
    // The `main` of jsonc-parser cannot be bundled.
    inputOptions: { resolve: { mainFields: ["module", "main"] } },
    copy: INLINED.map((name) => ({ from: `node_modules/${name}/LICENSE*`, to: `dist/licenses/${name}` })),
  },
  { ...shared, entry: "api/*.ts", dts: { eager: true, emitDtsOnly: true } },
]);
