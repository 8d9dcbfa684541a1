import { children, type Expression, type HostFunctions, type PathPart, readPath } from "@weir/conditions";
import type { ConditionSite, Diagnostic, PatternNode, PatternTree, RuleDocument } from "@weir/rule-schema";

/** The expressions of a valid rule or shared condition. */
export interface ConditionSubject {
  document: unknown;
  sites: readonly ConditionSite[];
  /** By the JSON pointer of their site. */
  expressions: ReadonlyMap<string, Expression>;
  functions: HostFunctions | undefined;
}

/** A valid rule, as each lint reads it. */
export interface LintSubject extends ConditionSubject {
  rule: RuleDocument;
  tree: PatternTree;
}

/** A diagnostic that still lacks its rule, and is a warning unless it says otherwise. */
export type Finding = Omit<Diagnostic, "severity" | "rule"> & Partial<Pick<Diagnostic, "severity">>;

/** The place of a finding about a step: one of its properties, or else its name. */
export function atStep(node: PatternNode, property?: string): Pick<Finding, "path" | "step" | "at"> {
  if (node.kind !== "step") return { path: `${node.path}/${property ?? node.kind}`, at: "key" };
  return property
    ? { path: `${node.path}/${property}`, at: "key", step: node.name }
    : { path: `${node.path}/name`, step: node.name };
}

export function describeStep(node: PatternNode): string {
  return node.kind === "step" ? `step ${JSON.stringify(node.name)}` : `this ${node.kind}`;
}

/** An expression and all its parts, each before its own. */
export function nodesOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  for (const child of children(expression)) nodesOf(child, found);
  return found;
}

/** Gathers what `check` finds in each part of each expression. */
export function inEachNode(
  { sites, expressions }: ConditionSubject,
  check: (node: Expression, site: ConditionSite) => Finding[],
): Finding[] {
  return sites.flatMap((site) => {
    const expression = expressions.get(site.path);
    return expression ? nodesOf(expression).flatMap((node) => check(node, site)) : [];
  });
}

/** The values that the events of a rule's own tests have in a field. They show what its author takes it to be. */
export function valuesInTests(document: unknown, path: PathPart[]): unknown[] {
  const { tests = [] } = document as Partial<RuleDocument>;
  return tests
    .flatMap(({ events }) => events.map((event) => readPath(event, path)))
    .filter((value) => value != null);
}
