import { describeUnreached, failureLines, type TestSuite } from "./report.ts";

/** JUnit XML with one suite for each rule, as CI servers read it. */
export function toJunit(suites: readonly TestSuite[]): string {
  const tested = suites.filter((suite) => suite.tests.length > 0);
  const all = tested.flatMap((suite) => suite.tests);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "weir", ...totals(all) })}>`,
    ...tested.flatMap(suiteLines),
    "</testsuites>\n",
  ].join("\n");
}

function totals(tests: TestSuite["tests"]) {
  return { tests: tests.length, failures: tests.filter((test) => !test.passed).length, errors: 0 };
}

function suiteLines({ rule, file, tests, unreachedSteps }: TestSuite): string[] {
  const cases = tests.flatMap((test) => {
    const opening = `    <testcase${attributes({ name: test.name, classname: rule, file, line: test.line })}`;
    if (test.passed) return `${opening}/>`;
    const message = test.errors[0] ?? `Unexpected ${test.mismatches.map(({ of }) => of).join(" and ")}.`;
    const details = failureLines(test).map(escaped).join("\n");
    return [
      `${opening}>`,
      `      <failure${attributes({ message })}>${details}</failure>`,
      "    </testcase>",
    ];
  });
  if (unreachedSteps.length > 0)
    cases.push(`    <system-out>${escaped(describeUnreached(unreachedSteps))}</system-out>`);
  return [`  <testsuite${attributes({ name: rule, ...totals(tests), file })}>`, ...cases, "  </testsuite>"];
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${escaped(String(value))}"`))
    .join("");
}

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML cannot hold most control characters or half a surrogate pair at all, not even as references. */
function escaped(text: string): string {
  return text.replace(
    /[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu,
    (character) => ENTITIES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
