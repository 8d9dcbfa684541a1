// Raises each code of docs/diagnostics.md from its example, and checks that the page lacks none.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AUTHORING_CODES, checkRuleText, IMPORT_CODES, importRuleText } from "@weir/authoring";
import { loadRuleFiles } from "@weir/authoring/node";
import { CONDITION_CODES } from "@weir/conditions";
import { DIAGNOSTIC_CODES } from "@weir/rule-schema";
import { openStore, STORE_DIAGNOSTIC_CODES } from "@weir/store";
import { expect, test } from "vitest";
import { runSql } from "../../../test/support/databases.ts";
import { ROOT, scratch } from "../../../test/support/weir.ts";
import { readRuleBody } from "../../server/src/http/rule-body.ts";

const page = readFileSync(join(ROOT, "docs/diagnostics.md"), "utf8");
const sections = page.split(/^## /m).slice(1);
const rows = sections.flatMap((text) =>
  [
    ...text.matchAll(
      /^\| `([a-z0-9-]+)` \| (.*) \| (file: )?`([^`]+)`(?: with `--limit (\w+)=(\d+)`)? \|$/gm,
    ),
  ].map(([, code, meaning, isFile, example, limit, amount]) => ({
    section: text.split("\n")[0],
    code,
    severity: meaning.startsWith("*Warning.*") ? "warning" : "error",
    example,
    isFile,
    limits: limit && { [limit]: Number(amount) },
  })),
);
const eventSchema = JSON.parse(/^```json\n(.*)\n```/m.exec(page)[1]);

const STEP = { name: "a" };
const check = (text, options) => checkRuleText(text, options).diagnostics;
const checkSteps = (steps, options) => check(`{ "id": "r", "pattern": [${steps}] }`, options);
const checkWhere = (where, options) => checkSteps(JSON.stringify({ ...STEP, where }), options);

const RAISE = {
  async Files({ example }) {
    const cwd = scratch();
    execFileSync("sh", ["-c", example], { cwd, stdio: "ignore" });
    return (await loadRuleFiles([cwd])).diagnostics;
  },
  Rules({ example, limits }) {
    const given = JSON.parse(`{${example}}`);
    const rest = Object.entries({ id: "r", pattern: [STEP] }).filter(([name]) => !(name in given));
    return check(`{${[...rest.map(([name, value]) => `"${name}": ${JSON.stringify(value)}`), example]}}`, {
      limits,
    });
  },
  "Sets of rules"({ example, limits }) {
    const whole = (given) => (given.list || given.condition ? given : { ...given, pattern: [STEP] });
    return check(JSON.stringify(JSON.parse(`[${example}]`).map(whole)), { limits });
  },
  Patterns: ({ example, limits }) => checkSteps(example, { limits }),
  Expressions: ({ example, limits }) => checkWhere(example, { limits }),
  Trees: ({ example }) => checkWhere(JSON.parse(example)),
  "Event schema": ({ example }) => checkWhere(example, { eventSchema }),
  Import: ({ example, isFile }) =>
    importRuleText(isFile ? example : `{ "conditions": ${example}, "event": { "type": "t" } }`).diagnostics,
  async Store({ example }) {
    const path = join(scratch(), "weir.db");
    const store = await openStore(path);
    try {
      await runSql(path, `insert into weir_rules (id, version, document) values ('r', 1, ${example})`);
      return (await store.get("r")).diagnostics;
    } finally {
      await store.close();
    }
  },
  Service({ example }) {
    try {
      readRuleBody({ text: example });
      return [];
    } catch (refusal) {
      return refusal.details.diagnostics;
    }
  },
};

test.each(rows)("the example of $code raises it", async (row) => {
  const raised = (await RAISE[row.section](row)).map(({ severity, code }) => `${severity} ${code}`);
  expect(raised).toContain(`${row.severity} ${row.code}`);
});

test("the page has each code once", () => {
  const all = {
    ...DIAGNOSTIC_CODES,
    ...CONDITION_CODES,
    ...AUTHORING_CODES,
    ...IMPORT_CODES,
    ...STORE_DIAGNOSTIC_CODES,
  };
  expect(rows.map(({ code }) => code).sort()).toEqual([...Object.keys(all), "not-one-rule"].sort());
});
