import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../../../test/support/weir.ts";

/** Each file of a folder with the files that it imports, types and dynamic imports included. */
function importGraph(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return new Map(
    files.map((file) => {
      const { importedFiles } = ts.preProcessFile(readFileSync(join(folder, file), "utf8"));
      const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
      return [file, own.map(({ fileName }) => join(dirname(file), fileName))];
    }),
  );
}

function cyclesOf(graph) {
  const cycles = [];
  const done = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const imported of new Set(graph.get(file))) visit(imported, [...trail, file]);
      done.add(file);
    }
  }
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test("the search finds a cycle", () => {
  expect(cyclesOf(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] })))).toEqual(["b → c → b"]);
});

test.each(["cli", "authoring"])("the files of %s import one another in no cycle", (name) => {
  expect(cyclesOf(importGraph(join(ROOT, "packages", name, "src")))).toEqual([]);
});
