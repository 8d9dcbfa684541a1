import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import * as main from "../../api/index.ts";
import { ROOT } from "../support/weir.ts";
import { installedProject, packed, testMainEntry, testTarball } from "./project.ts";

/** A little above today's size, so that growth is noticed. The aim of 90 kB is not met. */
const MOST_GZIPPED_BYTES = 118_000;

const project = installedProject(packed("core"));
const read = (path) => readFileSync(join(ROOT, path), "utf8");

testMainEntry(project, { name: "weir-cep-core", readme: "core/README.md" });
testTarball(project);

test("it has the version, the licence and the exports of weir-cep's main entry", () => {
  const { version, engines, dependencies } = JSON.parse(read("core/package.json"));
  expect(JSON.parse(read("package.json"))).toMatchObject({ version, engines, dependencies });
  expect(read("core/LICENSE")).toBe(read("LICENSE"));
  const names = project.run(process.execPath, "-p", 'Object.keys(require("weir-cep-core")).join()');
  expect(names.split(",").sort()).toEqual(Object.keys(main).sort());
});

test("its README's example prints what the README says", () => {
  const [, code, output] = /```ts\n(.*?)```\s*```text output\n(.*?)\n```/s.exec(read("core/README.md"));
  project.write("example.mjs", code);
  expect(project.run(process.execPath, "example.mjs")).toBe(output);
});

test("it installs at most six packages", () => {
  const installed = JSON.parse(project.run("npm", "query", ".prod:not(:root)")).map(({ name }) => name);
  expect(installed).toContain("weir-cep-core");
  expect(installed.length).toBeLessThanOrEqual(6);
});

test("all of it stays small in a browser", async () => {
  const bundle = await project.bundle('export * from "weir-cep-core";', { format: "esm", minify: true });
  expect(gzipSync(bundle).length).toBeLessThan(MOST_GZIPPED_BYTES);
});
