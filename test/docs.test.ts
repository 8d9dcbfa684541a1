// Runs the examples of the README and the manual. docs/contributing.md lists the kinds of fence.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { parseRuleText, runRuleTests } from "@weir/authoring";
import { parseExpression, validateRule } from "@weir/conditions";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT, scratch, WEIR } from "./support/weir.ts";

const manual = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const FENCE = /^(`{3,})(\S*) *(.*)\n([\s\S]*?)^\1$/gm;
const read = (page) => readFileSync(join(ROOT, page), "utf8");

function blocksOf(text) {
  return [...text.matchAll(FENCE)].map(({ 2: language, 3: info, 4: body, index }) => ({
    language,
    body,
    marks: Object.fromEntries(
      info.split(" ").map((mark) => [mark.split("=")[0], mark.split("=")[1] ?? true]),
    ),
    line: text.slice(0, index).split("\n").length,
  }));
}

/** A project that has installed Weir, and has its fixtures. */
function project() {
  const folder = scratch({ "package.json": { type: "module" } });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/weir-cep"));
  symlinkSync(WEIR, join(folder, "node_modules/.bin/weir"));
  cpSync(join(ROOT, "fixtures"), join(folder, "fixtures"), { recursive: true });
  return folder;
}

function runBlock({ language, body }, cwd) {
  const env = { ...process.env, PATH: `${join(cwd, "node_modules/.bin")}${delimiter}${process.env.PATH}` };
  const options = { cwd, env, encoding: "utf8", timeout: 60_000 };
  if (language === "sh") return spawnSync("bash", ["-e", "-c", body], options);
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ESNext };
  writeFileSync(join(cwd, "example.js"), language === "ts" ? ts.transpile(body, compilerOptions) : body);
  return spawnSync(process.execPath, ["example.js"], options);
}

function checkRules(body, where) {
  const { rules, diagnostics } = parseRuleText(body);
  expect(diagnostics, where).toEqual([]);
  for (const { document } of rules) {
    expect(validateRule(document).diagnostics, where).toEqual([]);
    expect(
      runRuleTests(document).filter(({ passed }) => !passed),
      where,
    ).toEqual([]);
  }
}

const anchorsOf = (page) =>
  [
    ...read(page)
      .replace(FENCE, "")
      .matchAll(/^#+ (.*)$/gm),
  ].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

describe.each(["README.md", ...manual.map((name) => `docs/${name}`)])("%s", (page) => {
  const blocks = blocksOf(read(page));

  if (blocks.some(({ marks }) => marks.run || marks.rule || marks.conditions))
    test("has examples that work", () => {
      const folder = project();
      blocks.forEach((block, at) => {
        const { marks, body } = block;
        const where = `${page}:${block.line}`;
        if (marks.file) {
          mkdirSync(dirname(join(folder, marks.file)), { recursive: true });
          writeFileSync(join(folder, marks.file), body);
        }
        if (marks.rule) checkRules(body, where);
        for (const line of marks.conditions ? body.trim().split("\n") : []) {
          expect(parseExpression(line).diagnostics, `${where}: ${line}`).toEqual([]);
        }
        if (!marks.run) return;
        const { status, stdout, stderr } = runBlock(block, folder);
        expect(status, `${where}\n${stderr}`).toBe(Number(marks.exit ?? 0));
        const next = blocks[at + 1];
        if (next?.marks.output) expect(stdout.trimEnd(), where).toBe(next.body.trimEnd());
      });
    });

  test("links only to what exists", () => {
    const links = [
      ...read(page)
        .replace(FENCE, "")
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ];
    const broken = links.filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the manual's index lists every page", () => {
  const index = read("docs/README.md");
  expect(manual.filter((name) => name !== "README.md" && !index.includes(`](${name})`))).toEqual([]);
});
