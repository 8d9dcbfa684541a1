import { conditionToExpression, type Expression, parseExpression, printExpression } from "@weir/conditions";
import {
  type Condition,
  type ConditionSite,
  isObject,
  type KeyPart,
  readKey,
  readPatternTree,
  readWindows,
} from "@weir/rule-schema";
import { edit, replace } from "./edits.ts";
import { type ConditionSubject, type Finding, valuesInTests } from "./subject.ts";

const PLACEHOLDER = "weirFieldName";
const LOOKS_COMPUTED = /^[a-z]\w*\(.*\)$|^\$\w+\.| [+*?] /is;

/** `"keyBy": "lower(user)"` and a tree's `"fieldName": "sum(amount)"`, each of which names a field. */
export function expressionsAsFields(subject: ConditionSubject): Finding[] {
  const { document, sites } = subject;
  const keys = [readKey(document), ...readWindows(document).map(({ key }) => key)];
  const parts = new Map(keys.flatMap((key) => key.parts).map((part) => [part.path, part]));
  return [
    ...[...parts.values()].flatMap((part) => (part.kind === "field" ? inKey(part, subject) : [])),
    ...sites.flatMap((site) => inTree(site.source, site.path, site, subject)),
  ];
}

function inKey({ text, path }: KeyPart, subject: ConditionSubject): Finding[] {
  const listsFields =
    path.endsWith("/keyBy") && /^[\w.]+(, ?[\w.]+)+$/.test(text) && !isTested(text, subject);
  if (!listsFields && !computedBy(text, subject)) return [];
  const meant = listsFields ? text.split(/, ?/) : { expression: text };
  const written = Array.isArray(meant)
    ? `[${meant.map((name) => JSON.stringify(name)).join(", ")}]`
    : `{ "expression": ${JSON.stringify(text)} }`;
  const title = listsFields ? "Key by each of the fields" : "Compute the key";
  return [{ ...namesField(text, written), edit: edit(title, replace(path, meant)), path }];
}

function inTree(tree: unknown, path: string, site: ConditionSite, subject: ConditionSubject): Finding[] {
  if (!isObject(tree)) return [];
  const { expressions, detail } = tree;
  if (Array.isArray(expressions))
    return expressions.flatMap((member, at) => inTree(member, `${path}/expressions/${at}`, site, subject));
  if (!isObject(detail) || typeof detail.fieldName !== "string") return [];
  const computed = computedBy(detail.fieldName, subject);
  if (!computed) return [];

  const value = printExpression(overOnlySource(computed, site, subject));
  const test = conditionToExpression({ ...tree, detail: { ...detail, fieldName: PLACEHOLDER } } as Condition);
  const meant = test.replaceAll(PLACEHOLDER, () => (computed.kind === "conditional" ? `(${value})` : value));
  return [
    {
      ...namesField(detail.fieldName, `the expression ${meant} in place of this test`),
      edit: edit(`Write ${meant}`, replace(path, meant)),
      path: `${path}/detail/fieldName`,
      step: site.step,
    },
  ];
}

/** `sum(amount)` in a rule with one loop or window most likely sums over that. */
function overOnlySource(
  computed: Expression,
  site: ConditionSite,
  { document }: ConditionSubject,
): Expression {
  if (computed.kind !== "call" || computed.args.length !== 1) return computed;
  const loops = readPatternTree(document).steps.filter(({ max }) => max > 1);
  const [source, other] = [...loops, ...readWindows(document)].filter(({ name }) => site.readable.has(name));
  const [field] = computed.args;
  if (!source || other || field?.kind !== "field") return computed;
  const values = printExpression({ kind: "taken", step: source.name, path: field.path });
  const { expression } = parseExpression(`${computed.name}(${values})`);
  return expression?.kind === "aggregate" ? expression : computed;
}

/** A column may well be called "Amount (USD)", so the text must also parse, with functions that exist. */
function computedBy(text: string, subject: ConditionSubject): Expression | undefined {
  if (!LOOKS_COMPUTED.test(text) || isTested(text, subject)) return undefined;
  return parseExpression(text, { functions: subject.functions }).expression;
}

function isTested(name: string, { document }: ConditionSubject): boolean {
  return valuesInTests(document, [name]).length > 0;
}

function namesField(text: string, meant: string): Pick<Finding, "code" | "message" | "fix"> {
  return {
    code: "expression-as-field",
    message: `${JSON.stringify(text)} is taken as the name of one field, and is not worked out.`,
    fix: `Write ${meant}.`,
  };
}
