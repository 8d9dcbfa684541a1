// An empty project outside the checkout, into which Weir is installed as users do it.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "tsdown";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROOT } from "../support/weir.ts";

export const rule = {
  id: "pair",
  pattern: [
    { name: "first", where: "kind == a" },
    { name: "second", where: 'kind matches "^b"' },
  ],
};
export const events = [
  { kind: "a", timestamp: 1 },
  { kind: "b", timestamp: 2 },
];
const MATCHING = `const engine = createEngine({ rules: [${JSON.stringify(rule)}] });
console.log(${JSON.stringify(events)}.flatMap((event) => engine.push(event)).map((result) => result.type).join());`;

const consumerOf = (name) => `
import { begin, createEngine, type Result, type RuleDocument, validateRule } from "${name}";

const written: RuleDocument = { id: "one", pattern: [{ name: "e", where: "v > 1" }] };
export const valid: boolean = validateRule(written).valid;
export const results: Result[] = createEngine({ rules: [written], lateness: "5s" }).push({ v: 2 });
// @ts-expect-error: a pattern is an array of steps
export const faulty: RuleDocument = { id: "two", pattern: "e" };

interface Order { amount: number }
const order: Order = { amount: 1 };
createEngine({ rules: [written, { id: "blocked", list: ["x"] }] }).push(order);

const built = begin("order").followedBy("payment").build("built");
for (const result of createEngine({ rules: [built] }).end()) {
  if (result.type !== "match") continue;
  result.events.payment;
  // @ts-expect-error: the rule has no such step
  result.events.refund;
}
`;

function run(cwd, command, ...args) {
  // As a user's shell has it, without the settings of the npm that runs these tests.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  );
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout.trim();
}

const tarballIn = (folder) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );

/** A source for `installedProject`: what `npm pack` makes in a folder of the checkout. */
export const packed = (folder) => (destination) => {
  run(join(ROOT, folder), "npm", "pack", "--pack-destination", destination);
  return tarballIn(destination);
};

/** `source` is given the project's folder, and returns what to install. */
export function installedProject(source) {
  const folder = mkdtempSync(join(tmpdir(), "weir-user-"));
  const project = {
    folder,
    run: (...command) => run(folder, ...command),
    write: (name, text) => writeFileSync(join(folder, name), text),

    /** The code of a browser bundle. */
    async bundle(code, options) {
      project.write("page.js", code);
      const deps = { alwaysBundle: [/./], onlyBundle: false };
      const fixed = { config: false, cwd: folder, entry: "page.js", platform: "browser", logLevel: "error" };
      await build({ ...fixed, deps, dts: false, ...options });
      return readFileSync(join(folder, "dist", readdirSync(join(folder, "dist"))[0]), "utf8");
    },
  };
  beforeAll(() => {
    project.write("package.json", '{ "type": "module" }');
    project.run("npm", "install", "--engine-strict", source(folder));
    project.run("npm", "install", "--save-dev", "typescript@~5.9", "@types/node@20");
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return project;
}

const exportsOf = (name, subpaths) =>
  subpaths.map((each) => `export * as ${each} from "${name}/${each}";`).join("\n");

/** What holds of both packages. `readme` is a path in the checkout. */
export function testMainEntry(project, { name, readme, subpaths = [], browserSubpaths = [] }) {
  test.each([
    ["import", "main.mjs", `import { createEngine } from "${name}";`],
    ["require", "main.cjs", `const { createEngine } = require("${name}");`],
  ])("%s works", (_, file, loading) => {
    project.write(file, `${loading}\n${MATCHING}`);
    expect(project.run(process.execPath, file)).toBe("match");
  });

  test("the JSON Schema ships", () => {
    const draft = project.run(process.execPath, "-p", `require("${name}/rule.schema.json").$schema`);
    expect(draft).toContain("json-schema.org");
  });

  // --engine-strict judges by the Node that runs it, which may be newer.
  test("every installed package runs on Node 20.19.0", () => {
    const query = ".prod:attr(engines, [node]):not(:semver(20.19.0, :attr(engines, [node])))";
    expect(JSON.parse(project.run("npm", "query", query)).map(({ pkgid }) => pkgid)).toEqual([]);
  });

  test("a consumer and the README's code compile under strict TypeScript, with the library's own types checked", () => {
    const examples = readFileSync(join(ROOT, readme), "utf8").matchAll(/^```[jt]s\b.*\n([\s\S]*?)^```/gm);
    const sources = [
      consumerOf(name) + exportsOf(name, subpaths),
      ...Array.from(examples, ([, code]) => code),
    ];
    expect(sources.length).toBeGreaterThan(1);
    const files = sources.map((code, index) => {
      project.write(`consumer-${index}.ts`, code);
      return `consumer-${index}.ts`;
    });
    const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
    project.run("npx", "--no", "--", "tsc", ...flags, ...files);
  });

  test("what is meant for a browser bundles, and runs without Node or eval", async () => {
    const page = `import { createEngine } from "${name}";\n${exportsOf(name, browserSubpaths)}\n${MATCHING}`;
    const bundle = await project.bundle(page, { format: "iife", globalName: "page" });
    const logged = [];
    const globals = { console: { log: (line) => logged.push(line) }, TextDecoder, TextEncoder };
    runInNewContext(bundle, globals, { contextCodeGeneration: { strings: false } });
    expect(logged).toEqual(["match"]);
  });
}

export function testTarball({ folder }) {
  test("publint finds no fault in the tarball", () => {
    run(ROOT, "npx", "--no", "--", "publint", "run", "--strict", tarballIn(folder));
  });
}
