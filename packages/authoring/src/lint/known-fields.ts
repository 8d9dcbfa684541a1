import { type Expression, forEachFieldRead } from "@weir/conditions";
import { type RuleDocument, readKey } from "@weir/rule-schema";
import { nodesOf } from "./subject.ts";

/**
 * Texts in a valid rule's conditions that the rule itself shows to be names of fields: it reads them, is keyed by
 * them, or has them in its tests' events. One that a test also has as a value is plainly meant as text.
 */
export function textsThatNameFields(
  rule: RuleDocument,
  expressions: ReadonlyMap<string, Expression>,
): string[] {
  const texts = new Set<string>();
  for (const node of [...expressions.values()].flatMap((expression) => nodesOf(expression)))
    if (node.kind === "literal" && typeof node.value === "string") texts.add(node.value);
  if (texts.size === 0) return [];

  const read = new Set<unknown>(readKey(rule).parts.map(({ text }) => text));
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
