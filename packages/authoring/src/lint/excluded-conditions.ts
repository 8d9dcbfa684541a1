import { type Expression, join, printExpression, readsTaken } from "@weir/conditions";
import { type ConditionSite, readWindows } from "@weir/rule-schema";
import { edit, replace, set } from "./edits.ts";
import type { Finding, LintSubject } from "./subject.ts";
import { canBe } from "./truth.ts";

/** Conditions that could be met alone, but that the rule's `filter` or a loop's own `until` rules out. */
export function excludedConditions(subject: LintSubject): Finding[] {
  const { sites, expressions } = subject;
  const filter = expressions.get("/filter");
  return sites.flatMap((site): Finding[] => {
    const { path, role, step } = site;
    const condition = expressions.get(path);
    const until = role === "where" ? expressions.get(path.replace(/where$/, "until")) : undefined;
    const effect = filter && effectOfFilter(site, subject);
    if (!condition || !(effect || until) || !canBe(true, condition)) return [];
    const place = { code: "never-true", path, step };

    if (filter && effect && canBe(true, filter) && !canBe(true, join("and", [filter, condition]))) {
      const message = `No event that passes the rule's filter meets this condition, so ${effect}.`;
      return [{ ...place, message, ...widening(filter, condition, site, subject) }];
    }
    if (until && !canBe(true, join("and", [condition, { kind: "not", operand: until }]))) {
      const message = 'Every event that meets this condition also meets "until", so the loop takes nothing.';
      return [{ ...place, message, fix: 'Let "until" describe the event that ends the loop.' }];
    }
    return [];
  });
}

function effectOfFilter({ role, step }: ConditionSite, { tree }: LintSubject): string | undefined {
  if (role === "window") return "the window stays empty";
  if (role === "suppress") return "it never ends the silence";
  if (role === "until") return "it never ends the loop";
  if (role !== "where") return undefined;
  return `the step ${tree.steps.find(({ name }) => name === step)?.negated ? "forbids" : "takes"} nothing`;
}

/** The new events must not reach what relied on the filter, so each such step and window gets it as its own condition. */
function widening(
  filter: Expression,
  condition: Expression,
  { path }: ConditionSite,
  { rule, tree, expressions }: LintSubject,
): Pick<Finding, "fix" | "edit"> {
  const fix = "Widen the filter to let these events in.";
  if (readsTaken(condition)) return { fix };
  const narrowed = [...tree.steps, ...readWindows(rule)].flatMap((owner) => {
    const at = `${owner.path}/where`;
    const own = expressions.get(at);
    if (at === path || (own && !canBe(true, join("and", [own, condition])))) return [];
    if (own && !canBe(true, join("and", [own, filter]))) return [];
    return set(at, printExpression(join("and", own ? [filter, own] : [filter])));
  });
  const wider = replace("/filter", printExpression(join("or", [filter, condition])));
  return { fix, edit: edit("Let these events through the filter", wider, ...narrowed) };
}
