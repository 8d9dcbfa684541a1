// Builds the page into dist/console/, which `weir serve` serves.
import { fileURLToPath } from "node:url";
import { writeManual } from "./manual.mjs";

// A test runner's NODE_ENV would otherwise put React's development build into the package.
process.env.NODE_ENV = "production";
const { build } = await import("vite");

await build({
  configFile: false,
  root: fileURLToPath(new URL(".", import.meta.url)),
  // Relative, so that the console also works under a proxy's path.
  base: "./",
  logLevel: "error",
  worker: { format: "es" },
  build: {
    outDir: "../../dist/console",
    emptyOutDir: true,
    // The first with the CSS function light-dark().
    target: ["chrome123", "firefox121", "safari17.5"],
    // The content security policy takes no font from a data: URL.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    license: { fileName: "licenses.md" },
  },
});
writeManual(new URL("../../dist/console/manual/", import.meta.url));
