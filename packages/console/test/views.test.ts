import { lintRule } from "@weir/authoring";
import { stepNames } from "@weir/rule-schema";
import fc from "fast-check";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { SessionContext } from "../src/app/session.ts";
import { Diagram } from "../src/diagram/diagram.tsx";
import { RuleForm } from "../src/form/rule-form.tsx";
import { describeChanges } from "../src/model/change-words.ts";
import { withValue } from "../src/model/paths.ts";
import { inFormWords } from "../src/model/problem-words.ts";
import { describeRule } from "../src/model/sentence.ts";
import { LANGUAGE_RULE, pathsIn, value } from "./documents.ts";
import { ALL_RULES } from "./scenarios.ts";

const session = { rules: [], shared: [], status: { functions: [], engine: {} } };
const render = (view, props) =>
  renderToStaticMarkup(createElement(SessionContext, { value: session }, createElement(view, props)));
const renderForm = (document) =>
  render(RuleForm, {
    editing: { document },
    diagnostics: inFormWords(lintRule(document), document),
    fields: [],
  });
const rules = [...ALL_RULES, LANGUAGE_RULE].map(({ tests: _tests, ...rule }) => rule);

test("the form edits all of each scenario, and the diagram and the sentence name every step", () => {
  for (const rule of rules) {
    const [form, diagram] = [renderForm(rule), render(Diagram, { rule })];
    expect(form).not.toContain("Edit this in the JSON view");
    for (const name of stepNames(rule)) {
      expect(form).toContain(`value="${name}"`);
      expect(diagram).toContain(`${name}</strong>`);
      expect(describeRule(rule)).toContain(`${name} (`);
    }
  }
});

test("the form shows, and a change describes, a rule with any value in any place", () => {
  const odd = fc.oneof(
    value,
    fc.constantFrom(undefined, null, [null], { type: "composite" }, { type: "single" }),
  );
  const property = fc.property(fc.constantFrom(...rules), fc.nat(), odd, (rule, pick, wrong) => {
    const paths = pathsIn(rule);
    const edited = withValue(rule, paths[pick % paths.length], wrong);
    expect(renderForm(edited)).toContain("Rule name");
    const isChanged = JSON.stringify(edited) !== JSON.stringify(rule);
    for (const before of [rule, undefined])
      expect(describeChanges(before, edited).length > 0).toBe(isChanged || !before);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});
