import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { ROOT } from "../support/weir.ts";
import { events, installedProject, packed, rule, testMainEntry, testTarball } from "./project.ts";

// The git URL gives what is committed.
describe.each([
  ["a tarball", packed(".")],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("weir-cep, installed from %s", (from, source) => {
  const project = installedProject(source);

  test("npx weir runs, with its store and its examples", () => {
    project.write("rule.json", JSON.stringify(rule));
    project.write("events.ndjson", events.map((event) => JSON.stringify(event)).join("\n"));
    const weir = (...args) => project.run("npx", "--no", "weir", ...args);
    expect(JSON.parse(weir("run", "rule.json", "--events", "events.ndjson"))).toMatchObject({
      rule: "pair",
      end: 2,
    });
    weir("test", "node_modules/weir-cep/fixtures/scenarios");
    weir("rules", "push", "rule.json");
    expect(weir("rules", "list")).toContain("pair");
  });

  testMainEntry(project, {
    name: "weir-cep",
    readme: "README.md",
    subpaths: ["authoring", "events", "kafka", "server", "store"],
    browserSubpaths: ["authoring", "events"],
  });
  if (from === "a tarball") testTarball(project);
});
