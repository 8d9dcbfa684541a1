import { defineConfig } from "tsdown";

/** The main entry alone. Its types name zod, which the code never loads. */
export default defineConfig({
  entry: "../api/index.ts",
  tsconfig: "../tsconfig.json",
  format: "esm",
  platform: "neutral",
  dts: { eager: true },
});
