import { runRuleTests } from "@weir/authoring";
import { conditionToExpression, validateRule } from "@weir/conditions";
import { conditionSites, FIELD_TYPES, stepNames } from "@weir/rule-schema";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { completeRule } from "../src/json/completion.ts";
import {
  asExpression,
  asGroup,
  OPERATIONS_OF,
  withFieldType,
  withGroupType,
  withOperation,
} from "../src/model/condition-tree.ts";
import { seeFields } from "../src/model/fields.ts";
import { formatJson, readDocument, rewrite } from "../src/model/json-text.ts";
import { mergeEdits } from "../src/model/merge.ts";
import { withValue } from "../src/model/paths.ts";
import { followRename } from "../src/model/rename-step.ts";
import { describeRule } from "../src/model/sentence.ts";
import { documents, pathsIn, value } from "./documents.ts";
import { ALL_RULES, SHARED, scenario, UNPAID } from "./scenarios.ts";

/** The same edit, made the plain way. */
function editInPlace(document, path, next) {
  const holder = path.slice(0, -1).reduce((node, part) => node[part], document);
  if (next !== undefined) Object.defineProperty(holder, path.at(-1), { value: next });
  else if (Array.isArray(holder)) holder.splice(path.at(-1), 1);
  else delete holder[path.at(-1)];
}

describe("form, JSON and back", () => {
  test("edits in the form change their own place and nothing else, with or without comments", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.option(value, { nil: undefined })), { maxLength: 4 });
    const property = fc.property(documents, edits, fc.boolean(), (start, changes, isCommented) => {
      const expected = JSON.parse(JSON.stringify(start));
      let text = isCommented
        ? JSON.stringify(start, null, 1).replaceAll("\n", " // note\n")
        : formatJson(start);
      for (const [pick, next] of changes) {
        const before = readDocument(text);
        const paths = pathsIn(before);
        if (paths.length === 0) break;
        const path = paths[pick % paths.length];
        text = rewrite(text, before, withValue(before, path, next));
        editInPlace(expected, path, next === undefined ? next : JSON.parse(JSON.stringify(next)));
      }
      expect(JSON.stringify(readDocument(text))).toBe(JSON.stringify(expected));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("every comment stays when a plain value changes", () => {
    const property = fc.property(documents, (start) => {
      let count = 0;
      const lines = JSON.stringify({ ...start, edited: 1 }, null, 1).replace(
        /^|\n|$/g,
        () => ` /*#${count++}*/\n`,
      );
      const before = readDocument(lines);
      const comments = (text) => text.match(/\/\*#\d+\*\//g);
      expect(comments(rewrite(lines, before, withValue(before, ["edited"], 2)))).toEqual(comments(lines));
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  test("a step that moves takes its comments along", () => {
    const text = '{ "pattern": [\n// of a\n{ "name": "a" /* in a */ },\n// of b\n{ "name": "b" }] }';
    const before = readDocument(text);
    expect(rewrite(text, before, { pattern: before.pattern.toReversed() })).toMatch(
      /of b.*"b".*of a.*"a".*in a/s,
    );
  });

  test.each(['{ "id": 1, "id": 2 }', "[{}, {}]", "7", "{", ""])(
    "the form is not offered %j, which it would damage",
    (text) => {
      expect(readDocument(text)).toBeUndefined();
    },
  );
});

describe("the builder", () => {
  test("shows every scenario's condition as a tree and an expression that mean the same", () => {
    for (const { source } of ALL_RULES.flatMap((rule) => conditionSites(rule)).filter(
      ({ role }) => role !== "select" && role !== "key",
    )) {
      expect(asExpression(asGroup(source))).toBe(conditionToExpression(source));
    }
  });

  test("leaves a valid test after any change of comparison", () => {
    const values = { string: "a", enum: "a", number: 1, boolean: true, date: "2025-10-14" };
    for (const fieldType of FIELD_TYPES) {
      for (const [from, to] of OPERATIONS_OF[fieldType].flatMap((a) =>
        OPERATIONS_OF[fieldType].map((b) => [a, b]),
      )) {
        const start = withFieldType(
          { fieldName: "f", fieldType: "string", operation: "==", values: [""] },
          fieldType,
        );
        const changed = withOperation(withOperation(start, from), to);
        const detail = { ...changed, values: changed.values.map(() => values[fieldType]) };
        expect(
          validateRule({ id: "r", pattern: [{ name: "e", where: { type: "single", detail } }] }).valid,
        ).toBe(true);
      }
    }
  });

  test("negates a group of several members as a whole, and back", () => {
    const group = { type: "or", expressions: ["a > 1", "b > 1"] };
    expect(asExpression(withGroupType(group, "not"))).toBe("not (a > 1 or b > 1)");
    expect(withGroupType(withGroupType(group, "not"), "or")).toEqual(group);
  });

  test("suggests nested fields with their types and texts", () => {
    expect(seeFields([{ at: "2025-10-14T09:00:00Z", user: { age: 3, city: "Oslo" }, none: null }])).toEqual([
      { name: "at", type: "date", values: [] },
      { name: "user.age", type: "number", values: [] },
      { name: "user.city", type: "string", values: ["Oslo"] },
    ]);
  });
});

test("each scenario passes its tests after any of its steps is renamed", () => {
  for (const rule of ALL_RULES.filter(({ id }) => id !== "hot-product")) {
    for (const name of stepNames(rule)) {
      const pattern = JSON.parse(
        JSON.stringify(rule.pattern).replace(`"name":"${name}"`, '"name":"new name"'),
      );
      const results = runRuleTests(followRename({ ...rule, pattern }, name, "new name"), { shared: SHARED });
      expect(results.filter(({ passed }) => !passed)).toEqual([]);
    }
  }
  const { having } = followRename({ having: '$a.x == "$a" and $ab.x == step("a").y' }, "a", "b");
  expect(having).toBe('$b.x == "$a" and $ab.x == $b.y');
});

describe("two edits of one rule", () => {
  const mine = withValue(UNPAID, ["pattern", 0, "times"], 5);

  test("are combined where they touch different places", () => {
    const theirs = withValue(withValue(UNPAID, ["pattern", 1, "where"], "paid"), ["select"], undefined);
    expect(mergeEdits(UNPAID, mine, theirs)).toEqual({
      merged: withValue(theirs, ["pattern", 0, "times"], 5),
      clashes: [],
    });
  });

  test("clash at one place, and in steps that have moved", () => {
    expect(mergeEdits(UNPAID, mine, withValue(UNPAID, ["pattern", 0, "times"], 6)).clashes).toEqual([
      ["pattern", 0, "times"],
    ]);
    expect(mergeEdits(UNPAID, mine, { ...UNPAID, pattern: UNPAID.pattern.toReversed() }).clashes).toEqual([
      ["pattern"],
    ]);
  });
});

describe("the sentence", () => {
  test("tells of windows, alternatives, lists and recovery", () => {
    const rule = {
      id: "r",
      from: "logins",
      keyBy: { expression: "lower(user)" },
      windows: { w: { within: "1h", keyBy: "ip", excludeCurrent: true } },
      pattern: [
        {
          anyOf: [
            { name: "a", where: "sum($w.amount) > 10000" },
            { name: "b", where: "ip in list('bad')" },
          ],
        },
      ],
      suppress: { for: "1d", until: "count($w) == 0" },
      report: false,
    };
    expect(describeRule(rule)).toBe(
      "For each lower(user), among the matches of logins, finds either a (the sum of amount in “w” is above 10,000) or b (ip is in the list “bad”), and then stays silent for 1 day or until the number of events in “w” is 0. The window “w” holds the events of the last hour, for each ip, without the one being tested. Only other rules see its matches.",
    );
  });

  test("is the same for a tree and its expression", () => {
    const [tree, expression] = scenario("01-eligible-people").map(describeRule);
    expect(tree).toBe(expression);
    expect(tree).toContain("(sex is “woman” and age is 18 to 60) or (");
  });

  test.each([
    [
      "ride-not-accepted",
      "For each orderId, finds order (type is “order”), then no acceptance (type is “accept”) for 2 minutes.",
    ],
    ["alert-mail", "For each service, finds alert (type is “alert”), and reports it at most once in 1 hour."],
  ])("of %s", (id, sentence) => {
    expect(describeRule(ALL_RULES.find((rule) => rule.id === id))).toBe(sentence);
  });
});

test.each([
  ['{ "id": "r", "wi|" }', "within", "id"],
  ['{ "pattern": [{ "group": [{ con| }] }] }', "contiguity", "keyBy"],
  ['{ "pattern": [{ "contiguity": "|" }] }', "notFollowedBy", "noSkip"],
  ['{ "filter": { "type": "single", "detail": { "operation": | } } }', "range", "and"],
  ['{ "pattern": [{ "name": "a" }], "having": "sum($|)" }', "$a", "within"],
  ['{ "filter": "x > 1 and C|" }', '$["Case ID"]', "Case ID"],
  ['{ "windows": { "recent": {} }, "having": "sum($|)" }', "$recent", "within"],
  ['{ "keyBy": { "expression": "low|" } }', "lower", "within"],
  ['{ "keyBy": ["|"] }', "Case ID", "sum"],
  ['{ "timeouts": t| }', "true", "Case ID"],
])("completion in %s offers %s and not %s", (marked, offered, withheld) => {
  const vocabulary = { fields: seeFields([{ "Case ID": 1 }]), functions: [], rules: [] };
  const labels = completeRule(marked.replace("|", ""), marked.indexOf("|"), vocabulary).options.map(
    ({ label }) => label,
  );
  expect(labels).toContain(offered);
  expect(labels).not.toContain(withheld);
});
