import { children, type Expression, forEachFieldRead } from "@weir/conditions";
import type { RuleDocument } from "@weir/rule-schema";

/**
 * Texts in a valid rule's conditions that the rule itself shows to be names of fields: it reads them, is keyed by
 * them, or has them in its tests' events. One that a test also has as a value is plainly meant as text.
 */
export function textsThatNameFields(
  rule: RuleDocument,
  expressions: ReadonlyMap<string, Expression>,
): string[] {
  const texts = new Set<string>();
  const collect = (node: Expression): void => {
    if (node.kind === "literal" && typeof node.value === "string") texts.add(node.value);
    children(node).forEach(collect);
  };
  expressions.forEach(collect);
  if (texts.size === 0) return [];

  const read = new Set<unknown>(typeof rule.keyBy === "string" ? [rule.keyBy] : rule.keyBy);
  for (const expression of expressions.values())
    forEachFieldRead(expression, ({ path }) => read.add(path[0]));
  const someEvent = (holds: (event: object) => boolean) =>
    rule.tests?.some((test) => test.events.some(holds));
  return [...texts].filter(
    (text) =>
      (read.has(text) || someEvent((event) => Object.hasOwn(event, text))) &&
      !someEvent((event) => Object.values(event).includes(text)),
  );
}
