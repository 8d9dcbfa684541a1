import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));

/** The public types, which every layer may name. */
const CONTRACT = ["contract.ts", "results.ts", "trace.ts"];

/** Each layer with those that it may import. All other files are the engine's, which may import any. */
const LAYERS = {
  contract: [],
  program: [],
  indexing: [],
  state: ["program"],
  matching: ["contract", "program", "indexing", "state"],
  rules: ["contract", "program", "indexing", "state", "matching"],
};

const layerOf = (file) =>
  CONTRACT.includes(file)
    ? "contract"
    : (Object.keys(LAYERS).find((it) => it === dirname(file).split(/[\\/]/)[0]) ?? "engine");

const files = readdirSync(SOURCE, { recursive: true }).filter((name) => name.endsWith(".ts"));
const imports = new Map(
  files.map((file) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join(SOURCE, file), "utf8"));
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
    return [file, own.map(({ fileName }) => join(dirname(file), fileName))];
  }),
);

test.each(Object.entries(LAYERS))("%s imports only the layers above it, types included", (layer, allowed) => {
  const own = files.filter((file) => layerOf(file) === layer);
  const strays = own.flatMap((file) =>
    imports
      .get(file)
      .flatMap((target) => ([layer, ...allowed].includes(layerOf(target)) ? [] : `${file} → ${target}`)),
  );
  expect(own).not.toEqual([]);
  expect(strays).toEqual([]);
});

test("no files import each other in a circle", () => {
  const done = new Set();
  const circles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const target of imports.get(file)) visit(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
