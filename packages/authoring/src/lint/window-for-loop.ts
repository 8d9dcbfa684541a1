/** Turns a loop that counts a key's recent events into the window that says the same. */
import { comparison, type Expression, join, literal, printExpression, readsTaken } from "@weir/conditions";
import { type PatternNode, pointer, type RuleEdit, type StepNode, windowNames } from "@weir/rule-schema";
import { edit, remove, replace, set } from "./edits.ts";
import type { LintSubject } from "./subject.ts";

export interface WindowOffer {
  /** What to write, as the end of a sentence. */
  advice: string;
  /** Absent where the rule says more than a window can, so that its author must adapt the advice. */
  edit?: RuleEdit;
}

export function windowFor(loop: PatternNode, subject: LintSubject): WindowOffer | undefined {
  if (loop.kind !== "step") return undefined;
  const { rule, expressions } = subject;
  const own = loop.where === undefined ? undefined : expressions.get(loop.where);
  if (own && readsTaken(own)) return undefined;

  const entry = [subtypeTest(loop, subject), own].filter((test) => test !== undefined);
  const where = loop.subtype === undefined ? loop.written.where : printExpression(join("and", entry));
  const window = {
    within: rule.within ?? "1h",
    ...(loop.max < Infinity && loop.max > loop.min && { last: loop.max }),
    ...(where !== undefined && { where }),
  };
  const count: Expression = { kind: "aggregate", name: "count", step: loop.name, path: [] };
  const tests = [
    loop.min > 1 ? comparison(">=", count, literal(loop.min)) : undefined,
    expressions.get("/having"),
  ];
  const judgement = tests.filter((test) => test !== undefined);
  const written = `"windows": { ${JSON.stringify(loop.name)}: ${spaced(window)} }`;
  const test = JSON.stringify(printExpression(join("and", judgement)));
  if (!isWholeRule(loop, subject))
    return { advice: `use a window in place of the loop, ${written}, and test ${test} in a step.` };

  // The window takes the loop's name, so `select` reads what it did.
  const name = unusedName("latest", [loop.name, ...windowNames(rule)]);
  const step = { name, where: printExpression(join("and", [...entry, ...judgement])) };
  const dropped = ["within", "afterMatch", "having", "timeouts"].filter((property) => property in rule);
  const patch = [
    rule.windows ? set(pointer("windows", loop.name), window) : set("/windows", { [loop.name]: window }),
    replace("/pattern", [step]),
    ...dropped.map((property) => remove(`/${property}`)),
    ...(rule.suppress === undefined ? [set("/suppress", window.within)] : []),
    ...(rule.tests ?? []).flatMap(({ matches, timeouts }, at) => [
      replace(
        `/tests/${at}/matches`,
        matches.map((match) => ({ [name]: (match[loop.name] ?? []).slice(-1) })),
      ),
      ...(timeouts ? [remove(`/tests/${at}/timeouts`)] : []),
    ]),
  ];
  const quiet = rule.suppress === undefined ? `, "suppress": ${JSON.stringify(window.within)}` : "";
  return {
    advice: `use a window: ${written}, "pattern": [${spaced(step)}]${quiet}.`,
    edit: edit("Use a window", ...patch),
  };
}

function isWholeRule(loop: StepNode, { rule, tree }: LintSubject): boolean {
  const isPlain = loop.repeat === "relaxed" && loop.until === undefined && loop.gap === Infinity;
  return isPlain && tree.nodes.length === 1 && rule.within !== undefined;
}

/** A window has no `subtype`, so its condition must spell one out. */
function subtypeTest({ subtype }: StepNode, { rule }: LintSubject): Expression | undefined {
  if (subtype === undefined) return undefined;
  const name = rule.typeField ?? "type";
  const type: Expression = {
    kind: "field",
    path: name.split("."),
    ...(name.includes(".") && { literalName: name }),
  };
  return join("or", [
    comparison("==", type, literal(subtype)),
    comparison("startsWith", type, literal(`${subtype}.`)),
  ]);
}

function unusedName(wanted: string, taken: readonly string[]): string {
  return taken.includes(wanted) ? unusedName(`${wanted}_`, taken) : wanted;
}

function spaced(object: object): string {
  const members = Object.entries(object).map(([name, value]) => `"${name}": ${JSON.stringify(value)}`);
  return `{ ${members.join(", ")} }`;
}
