import { children, type Expression, fieldsRead } from "@weir/conditions";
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

  const read = new Set<unknown>([rule.keyBy].flat());
  for (const expression of expressions.values())
    for (const { path } of fieldsRead(expression)) read.add(path[0]);
  const events = (rule.tests ?? []).flatMap((test) => test.events);
  return [...texts].filter(
    (text) =>
      (read.has(text) || events.some((event) => Object.hasOwn(event, text))) &&
      !events.some((event) => Object.values(event).includes(text)),
  );
}
