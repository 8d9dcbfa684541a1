/** `weir validate` on a folder of many rule files, beside one. The files are the scenarios, tests included. */
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseRuleText } from "weir-cep/authoring";
import { scaled } from "../measure.mjs";
import { timeProcesses, WEIR } from "../processes.mjs";

const SCENARIOS = new URL("../../fixtures/scenarios/", import.meta.url);

export async function run({ scale }) {
  const rules = readdirSync(SCENARIOS)
    .flatMap((name) => parseRuleText(readFileSync(new URL(name, SCENARIOS), "utf8")).rules)
    .map(({ document }) => document)
    // A rule that reads another document cannot stand alone in a file.
    .filter(
      (rule) => rule.pattern && !rule.from && !/\b(?:list|condition)\(|"list":/.test(JSON.stringify(rule)),
    )
    // Nor can one whose matches are only for other rules.
    .filter((rule) => rule.report !== false)
    // One scenario's test has a thousand events, and would be two thirds of all the bytes.
    .filter((rule) => JSON.stringify(rule).length < 20_000);
  const count = scaled(1000, scale);
  const folder = mkdtempSync(join(tmpdir(), "weir-bench-"));
  try {
    for (let index = 0; index < count; index++) {
      const rule = { ...rules[index % rules.length], id: `rule-${index}` };
      writeFileSync(join(folder, `${index}.json`), JSON.stringify(rule, null, 2));
    }
    const commands = [join(folder, "0.json"), folder].map((path) => [WEIR, "validate", "--strict", path]);
    const [one, all] = timeProcesses(commands, scaled(7, scale));
    const detail = `${all.toFixed(0)} ms and ${one.toFixed(0)} ms`;
    return [
      {
        measure: `Validating ${count.toLocaleString("en")} rule files ÷ one`,
        value: all / one,
        unit: "×",
        atMost: 5,
        detail,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
