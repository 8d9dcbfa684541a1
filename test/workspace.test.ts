import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT } from "./support/weir.ts";

/** Each may import only those before it. */
const LAYERS = [
  "rule-schema",
  "conditions",
  "engine",
  "events",
  "runtime",
  "authoring",
  "store",
  "server",
  "kafka",
  "console",
  "cli",
];

/** Listed only to keep a dependency of fastify at a version that still runs on Node 20. */
const PINNED = ["light-my-request"];

const manifestOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8"));

function importsOf(layer) {
  const folder = join("packages", layer, "src");
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  return files.flatMap((name) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(join(ROOT, folder, name), "utf8"));
    return importedFiles.map(({ fileName }) => ({ file: name, from: fileName }));
  });
}

const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

test("every package has its layer", () => {
  expect(readdirSync(join(ROOT, "packages")).sort()).toEqual(LAYERS.toSorted());
});

describe.each(LAYERS)("%s", (layer) => {
  const imports = importsOf(layer);

  test("imports only the packages above it, through their entry points", () => {
    const allowed = LAYERS.slice(0, LAYERS.indexOf(layer)).flatMap((name) => [
      `@weir/${name}`,
      `@weir/${name}/node`,
      `@weir/${name}/zstd`,
    ]);
    const strays = imports.filter(({ file, from }) => {
      if (from.startsWith("@weir/")) return !allowed.includes(from);
      return /\.tsx?$/.test(from) && relative(".", join(dirname(file), from)).startsWith("..");
    });
    expect(strays).toEqual([]);
  });

  test("lists the packages that it imports, and no others", () => {
    const { dependencies = {}, devDependencies = {} } = manifestOf(join("packages", layer));
    const used = new Set(
      imports.filter(({ from }) => !/^(\.|node:)/.test(from)).map(({ from }) => packageOf(from)),
    );
    expect([...used].filter((name) => !(name in dependencies || name in devDependencies))).toEqual([]);
    expect(Object.keys(dependencies).filter((name) => !used.has(name) && !PINNED.includes(name))).toEqual([]);
  });

  if (LAYERS.indexOf(layer) <= LAYERS.indexOf("authoring"))
    test("keeps Node and ajv in src/node", () => {
      const needsNode = ({ from }) => /^node:|^ajv|\/node(\/|$)/.test(from);
      expect(imports.filter((it) => !it.file.startsWith("node") && needsNode(it))).toEqual([]);
    });
});

test("the published package depends on exactly what its bundled packages do", () => {
  // The console's libraries are built into its page.
  const needed = LAYERS.filter((layer) => layer !== "console")
    .flatMap((layer) => Object.entries(manifestOf(join("packages", layer)).dependencies ?? {}))
    .filter(([name]) => !name.startsWith("@weir/"));
  const lines = (entries) => [...new Set(entries.map((entry) => entry.join(" ")))].sort();
  expect(lines(Object.entries(manifestOf(".").dependencies))).toEqual(lines(needed));
});
