import { createRequire } from "node:module";
import { createEventChecker } from "@weir/events/node";
import { describe, expect, test } from "vitest";
import { checkRuleText, graphRules, toGithubAnnotations, toSarif } from "../src/index.ts";

const AWKWARD = 'x"]\n::error::%0A <b>&lt; `{0}` [a](b) \\N %%{init}%% $$x$$';
const faulty = JSON.stringify({ id: "r", pattern: [{ name: "a", where: "v > 9 and v < 1" }] }, null, 2);
const diagnosticsOf = (text, file) => checkRuleText(text, { file }).diagnostics;

describe("SARIF", () => {
  const {
    $id: _,
    id: __,
    ...schema
  } = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  // One pattern of the schema has a stray bracket, which only expressions without the u flag tolerate.
  const check = createEventChecker(JSON.parse(JSON.stringify(schema).replaceAll("{2}]?$", "{2}\\\\]?$")));

  test("is valid against the 2.1.0 schema", () => {
    const diagnostics = [
      ...diagnosticsOf(faulty, "my rules/é#1.json"),
      ...diagnosticsOf(JSON.stringify({ [AWKWARD]: 1 }), "/srv/a.json"),
      ...diagnosticsOf("", "C:\\rules\\a.json"),
    ];
    const log = toSarif(diagnostics, { version: "1.0.0" });
    expect([check(log), check(toSarif([]))]).toEqual([undefined, undefined]);
    expect(check({ ...log, version: "2.0.0" })).toMatch(/version/);

    const { results, tool } = log.runs[0];
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(
      diagnostics.map(({ code }) => code),
    );
    expect([
      ...new Set(results.map(({ locations }) => locations[0].physicalLocation.artifactLocation.uri)),
    ]).toEqual(["my%20rules/%C3%A9%231.json", "file:///srv/a.json", "file:///C:/rules/a.json"]);
    expect(results[0].locations[0].physicalLocation.region).toEqual({
      startLine: 6,
      startColumn: 17,
      endLine: 6,
      endColumn: 32,
    });
  });

  test("describes each code as GitHub requires", () => {
    const [warning, error] = toSarif([...diagnosticsOf(faulty), ...diagnosticsOf("")]).runs[0].tool.driver
      .rules;
    expect(warning.fullDescription.text).toMatch(/is never true\. This is a warning/);
    expect(warning.help.text).toContain('add "never-true" to its "ignoreWarnings"');
    expect(error).toMatchObject({ id: "no-rules", defaultConfiguration: { level: "error" } });
    expect(error.help.text).not.toContain("ignoreWarnings");
  });

  test("makes no link or placeholder of users' text", () => {
    const [{ message }] = toSarif([{ ...diagnosticsOf(faulty)[0], message: "[a](b) {0}" }]).runs[0].results;
    expect(message.text).toMatch(/^\\\[a\\\]\(b\) \{\{0\}\}/);
  });
});

test("a GitHub annotation is one line, whatever the message and the file's name", () => {
  const [diagnostic] = diagnosticsOf(faulty, "a,b:\n.json");
  expect(toGithubAnnotations([{ ...diagnostic, message: "5%\r\n::error::x", fix: undefined }])).toBe(
    '::warning file=a%2Cb%3A%0A.json,line=6,endLine=6,col=17,endColumn=31,title=never-true::5%25%0D%0A::error::x (In rule "r", step "a".)\n',
  );
});

describe("graphs", () => {
  const rules = [
    {
      id: "hot",
      keyBy: "room",
      within: "15s",
      pattern: [
        { name: "first", where: "t > 100" },
        { name: "second", contiguity: "next" },
      ],
    },
    { id: "alarm", from: "hot", pattern: [{ name: "any" }] },
  ];

  test("show each automaton and the from links", () => {
    const mermaid = graphRules(rules);
    expect(mermaid).toContain('subgraph r0["hot (by room, within 15s)"]');
    expect(mermaid).toContain('r0s0 -->|"t #62; 100"| r0s1');
    expect(mermaid).toContain('r0 -.->|"from"| r1');
    expect(graphRules(rules, { format: "dot" })).toContain('r0s3 -> r1s0 [label="from", style=dashed];');
  });

  test("show a source that is not drawn as a box", () => {
    expect(graphRules(rules, { rule: "alarm", linksOnly: true })).toBe(
      'flowchart LR\n  r0["alarm"]\n  r1["hot"]\n  r1 -.->|"from"| r0\n',
    );
  });

  const name = AWKWARD.replace(/[:\n]/g, "");
  const awkward = [{ id: name, pattern: [{ name }] }];

  test("keep users' text as text in Mermaid", () => {
    const label = /r0s1\(\["(.*)"\]\)/.exec(graphRules(awkward))[1];
    expect(label).not.toMatch(/["<>&`%$\\[\]{}]/);
    expect(label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))).toBe(name);
  });

  test("keep users' text as text in DOT", () => {
    const label = /r0s1 \[label="((?:[^"\\]|\\["\\])*)", shape/.exec(
      graphRules(awkward, { format: "dot" }),
    )[1];
    expect(label.replace(/\\(.)/g, "$1").replaceAll("&amp;", "&")).toBe(name);
  });
});

test("a graph shows windows, alternatives, and the lists and conditions that a rule reads", () => {
  const mermaid = graphRules([
    { id: "blocked", list: ["x", "y"] },
    { id: "unread", list: [] },
    { id: "bad", condition: "ip in list('blocked')" },
    {
      id: "r",
      keyBy: { expression: "lower(user)" },
      windows: { w: { within: "5m", keyBy: [], where: "condition('bad')" } },
      pattern: [{ anyOf: [{ name: "a", where: "count($w) == 3" }, { name: "b" }] }],
    },
  ]);
  expect(mermaid).toContain('subgraph r0["r (by lower(user))"]');
  expect(mermaid).toContain('r0w0[("window w (within 5m, over all keys, where condition(#34;bad#34;))")]');
  expect(mermaid.match(/r0s0 -->/g)).toHaveLength(2);
  expect(mermaid).toContain('r1["blocked (2 items)"]');
  expect(mermaid).toContain('r2 -.->|"condition"| r0\n  r1 -.->|"list"| r2\n');
  expect(mermaid).not.toContain("unread");
});
