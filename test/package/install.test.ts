// Installs Weir as users do, into an empty project outside the checkout. The git URL gives what is committed.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "tsdown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/weir.ts";

const rule = {
  id: "pair",
  pattern: [
    { name: "first", where: "kind == a" },
    { name: "second", where: 'kind matches "^b"' },
  ],
};
const events = [
  { kind: "a", timestamp: 1 },
  { kind: "b", timestamp: 2 },
];
const MATCHING = `const engine = createEngine({ rules: [${JSON.stringify(rule)}] });
console.log(${JSON.stringify(events)}.flatMap((event) => engine.push(event)).map((result) => result.type).join());`;

const CONSUMER = `
import { begin, createEngine, type Result, type RuleDocument, validateRule } from "weir-cep";
export * as authoring from "weir-cep/authoring";
export * as events from "weir-cep/events";
export * as kafka from "weir-cep/kafka";
export * as server from "weir-cep/server";
export * as store from "weir-cep/store";

const written: RuleDocument = { id: "one", pattern: [{ name: "e", where: "v > 1" }] };
export const valid: boolean = validateRule(written).valid;
export const results: Result[] = createEngine({ rules: [written], lateness: "5s" }).push({ v: 2 });

interface Order { amount: number }
const order: Order = { amount: 1 };
createEngine({ rules: [written] }).push(order);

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

function tarball(folder) {
  run(ROOT, "npm", "pack", "--pack-destination", folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

describe.each([
  ["a tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (_, source) => {
  const project = mkdtempSync(join(tmpdir(), "weir-user-"));
  const write = (name, text) => writeFileSync(join(project, name), text);

  beforeAll(() => {
    write("package.json", '{ "type": "module" }');
    run(project, "npm", "install", source(project), "typescript@~5.9", "@types/node@20");
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test("npx weir runs, with its store and its examples", () => {
    write("rule.json", JSON.stringify(rule));
    write("events.ndjson", events.map((event) => JSON.stringify(event)).join("\n"));
    const weir = (...args) => run(project, "npx", "--no", "weir", ...args);
    expect(JSON.parse(weir("run", "rule.json", "--events", "events.ndjson"))).toMatchObject({
      rule: "pair",
      end: 2,
    });
    weir("test", "node_modules/weir-cep/fixtures/scenarios");
    weir("rules", "push", "rule.json");
    expect(weir("rules", "list")).toContain("pair");
  });

  test.each([
    ["import", "main.mjs", 'import { createEngine } from "weir-cep";'],
    ["require", "main.cjs", 'const { createEngine } = require("weir-cep");'],
  ])("%s works", (_, file, loading) => {
    write(file, `${loading}\n${MATCHING}`);
    expect(run(project, process.execPath, file)).toBe("match");
  });

  test("the JSON Schema ships", () => {
    expect(run(project, process.execPath, "-p", 'require("weir-cep/rule.schema.json").$schema')).toContain(
      "json-schema.org",
    );
  });

  test("a TypeScript consumer compiles, with the library's own types checked", () => {
    write("consumer.ts", CONSUMER);
    run(
      project,
      "npx",
      "--no",
      "--",
      "tsc",
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "consumer.ts",
    );
  });

  test("the main entry and the browser subpaths bundle, and run without Node or eval", async () => {
    const subpaths =
      'export * as authoring from "weir-cep/authoring"; export * as events from "weir-cep/events";';
    write("page.js", `import { createEngine } from "weir-cep";\n${subpaths}\n${MATCHING}`);
    await build({
      config: false,
      cwd: project,
      entry: "page.js",
      platform: "browser",
      format: "iife",
      globalName: "page",
      deps: { alwaysBundle: [/./], onlyBundle: false },
      logLevel: "error",
    });
    const logged = [];
    const globals = { console: { log: (line) => logged.push(line) }, TextDecoder, TextEncoder };
    runInNewContext(readFileSync(join(project, "dist/page.iife.js"), "utf8"), globals, {
      contextCodeGeneration: { strings: false },
    });
    expect(logged).toEqual(["match"]);
  });
});
