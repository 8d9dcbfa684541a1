import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import {
  isError,
  type LocatedDiagnostic,
  renderTestSuites,
  runRuleTests,
  type TestSuite,
  toJunit,
  unreachedSteps,
} from "@weir/authoring";
import { documentKind } from "@weir/rule-schema";
import { EXIT_FAILED } from "../failure.ts";
import { limitsFrom } from "../flags/limits.ts";
import type { RuleFlags } from "../flags/rules.ts";
import { chosenRules, importEventSchema, insistOnValid, readRules } from "./load-rules.ts";
import { hasColor, print, printJson } from "./output.ts";

export interface TestFlags extends RuleFlags {
  format: "text" | "json" | "junit";
  junit?: string;
  rule?: string[];
  strict?: boolean;
  watch?: boolean;
}

export async function test(patterns: string[], flags: TestFlags): Promise<void> {
  const loaded = await readRules(patterns, flags, {
    lint: false,
    partialSet: true,
    eventSchema: await importEventSchema(flags),
  });
  if (!loaded.valid) {
    // Without a report, a CI server would show the last run's, or none.
    const faults = loaded.diagnostics.filter(isError).map(asFailedSuite);
    writeJunit(flags.junit, faults);
    if (flags.format !== "text") report(faults, flags);
  }
  insistOnValid(loaded);

  const shared = loaded.rules
    .map(({ document }) => document)
    .filter((document) => documentKind(document) !== "rule");
  const options = { functions: loaded.functions, limits: limitsFrom(flags), shared };
  const suites = chosenRules(loaded, flags.rule).map(
    ({ document, file, locate }): TestSuite => ({
      rule: document.id,
      file,
      tests: runRuleTests(document, options).map((result) => ({
        ...result,
        line: locate({ path: `/tests/${result.index}` }).line,
      })),
      unreachedSteps: unreachedSteps(document, options),
    }),
  );
  if (!report(suites, flags)) process.exitCode = EXIT_FAILED;
  writeJunit(flags.junit, suites);
}

/** Returns whether the run passed. */
function report(suites: readonly TestSuite[], { format, strict }: TestFlags): boolean {
  const allPassed = suites.every(({ tests }) => tests.every(({ passed }) => passed));
  const passed = allPassed && !(strict && suites.some((suite) => suite.unreachedSteps.length > 0));
  if (format === "json") printJson({ passed, rules: suites });
  else if (format === "junit") print(toJunit(suites));
  else print(renderTestSuites(suites, { color: hasColor(process.stdout) }));
  if (allPassed && !passed)
    process.stderr.write("weir: With --strict, a test must reach each step of each rule.\n");
  return passed;
}

function asFailedSuite({ rule, file, line, code, message }: LocatedDiagnostic): TestSuite {
  const failure = {
    name: `is valid (${code})`,
    index: 0,
    line,
    passed: false,
    mismatches: [],
    errors: [message],
    notes: [],
  };
  return { rule: rule ?? file ?? "", file, tests: [failure], unreachedSteps: [] };
}

function writeJunit(path: string | undefined, suites: readonly TestSuite[]): void {
  if (path === undefined) return;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, toJunit(suites));
  } catch (cause) {
    throw new Error(`The JUnit report cannot be written: ${(cause as Error).message}`, { cause });
  }
}
