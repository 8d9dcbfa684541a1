import { terminalSafe } from "@weir/events";
import { type Paint, painter, type RenderOptions } from "../report/color.ts";
import { indented, tableLines } from "../report/table.ts";
import { counted } from "../report/wording.ts";
import type { Mismatch, RuleTestResult } from "./run-rule-tests.ts";

/** The tests of one rule, with where they stand. */
export interface TestSuite {
  rule: string;
  file?: string;
  tests: (RuleTestResult & { line?: number })[];
  unreachedSteps: string[];
}

const MOST_ROWS = 20;
const WIDEST_CELL = 56;

export function renderTestSuites(suites: readonly TestSuite[], { color }: RenderOptions = {}): string {
  const paint = painter(color);
  const tests = suites.flatMap((suite) => suite.tests);
  const failed = tests.filter((test) => !test.passed).length;
  const untested = suites.filter((suite) => suite.tests.length === 0).length;
  const totals = `${tests.length - failed} passed, ${failed} failed`;
  const summary =
    paint(failed > 0 ? "error" : "good", totals) +
    (untested ? `; ${counted(untested, "rule")} without tests` : "");
  return `${[...suites.flatMap((suite) => suiteLines(suite, paint)), "", summary].join("\n")}\n`;
}

function suiteLines({ rule, file, tests, unreachedSteps }: TestSuite, paint: Paint): string[] {
  const lines = tests.flatMap((test) => {
    if (test.passed) return [`${paint("good", "✓")} ${terminalSafe(test.name)}`];
    const place = file === undefined ? "" : `  ${paint("faint", terminalSafe(`${file}:${test.line ?? 1}`))}`;
    return [`${paint("error", "✗")} ${terminalSafe(test.name)}${place}`, ...indented(failureLines(test), 4)];
  });
  if (tests.length === 0) lines.push(`${paint("warning", "!")} no tests`);
  else if (unreachedSteps.length > 0)
    lines.push(`${paint("warning", "!")} ${describeUnreached(unreachedSteps)}`);
  return [paint("strong", terminalSafe(rule)), ...indented(lines)];
}

export function describeUnreached(steps: readonly string[]): string {
  const names = steps.map((step) => JSON.stringify(step)).join(", ");
  return terminalSafe(`no test reaches the ${steps.length === 1 ? "step" : "steps"} ${names}`);
}

/** What went wrong in one test: errors, then expected beside actual. Safe to print. */
export function failureLines({ errors, mismatches, notes }: RuleTestResult): string[] {
  const shown = errors.slice(0, 3).flatMap((error) => error.split("\n"));
  if (errors.length > 3) shown.push(`… and ${counted(errors.length - 3, "more error")}`);
  return [...shown.map(terminalSafe), ...mismatches.flatMap(mismatchLines), ...notes.map(terminalSafe)];
}

function mismatchLines({ of, rows }: Mismatch): string[] {
  const shown = (rows.length > MOST_ROWS ? rows.filter((row) => !row.equal) : rows).slice(0, MOST_ROWS);
  const cells = shown.flatMap(({ expected, actual, equal }) => {
    const [left = [], right = []] = [expected, actual].map((value) =>
      wrapped(value === undefined ? "(none)" : compact(value)),
    );
    return Array.from({ length: Math.max(left.length, right.length) }, (_, at) => [
      at > 0 || equal ? "" : "≠",
      left[at] ?? "",
      right[at] ?? "",
    ]);
  });
  const lines = tableLines([["", `expected ${of}`, `actual ${of}`], ...cells]);
  return rows.length > shown.length
    ? [...lines, `… and ${counted(rows.length - shown.length, "more row")}`]
    : lines;
}

/** JSON as a test writes it, with a long run of positions shown by its ends. */
function compact(value: unknown): string {
  if (Array.isArray(value)) {
    const isRun =
      value.length > 8 && value.every((item, at) => typeof item === "number" && item === value[0] + at);
    return isRun ? `[${value[0]} … ${value.at(-1)}]` : `[${value.map(compact).join(", ")}]`;
  }
  if (value === null || typeof value !== "object") return JSON.stringify(value) ?? "null";
  const members = Object.entries(value).map(
    ([name, member]) => `${JSON.stringify(name)}: ${compact(member)}`,
  );
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

/** Breaks at spaces, so that a difference far to the right is still seen. */
function wrapped(text: string): string[] {
  const pieces = text.match(new RegExp(`.{1,${WIDEST_CELL}}(?: |$)|.{1,${WIDEST_CELL}}`, "gsu")) ?? [];
  return pieces.map((piece) => piece.trimEnd());
}
