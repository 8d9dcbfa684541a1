import { type Comparison, type Expression, parseExpression, printExpression } from "@weir/conditions";
import { asExpression } from "./condition-tree.ts";

const WORDS: Record<Comparison, [holds: string, fails: string]> = {
  "==": ["is", "is not"],
  "<": ["is below", "is not below"],
  "<=": ["is at most", "is not at most"],
  ">": ["is above", "is not above"],
  ">=": ["is at least", "is not at least"],
  in: ["is one of", "is none of"],
  contains: ["contains", "does not contain"],
  startsWith: ["starts with", "does not start with"],
  endsWith: ["ends with", "does not end with"],
  matches: ["matches", "does not match"],
};

function operand(node: Expression): string {
  if (node.kind === "field" && node.literalName !== undefined) return node.literalName;
  if (node.kind === "literal" && typeof node.value === "string") return `“${node.value}”`;
  return node.kind === "list" ? `(${node.items.map(operand).join(", ")})` : printExpression(node);
}

function words(node: Expression, isInner = false): string {
  const tested = node.kind === "not" ? node.operand : node;
  if (tested.kind === "compare") {
    return `${operand(tested.left)} ${WORDS[tested.operator][tested === node ? 0 : 1]} ${operand(tested.right)}`;
  }
  if (node.kind === "not") return `not (${words(node.operand)})`;
  if (node.kind !== "and" && node.kind !== "or") return printExpression(node);
  const joined = node.operands.map((part) => words(part, true)).join(` ${node.kind} `);
  return isInner ? `(${joined})` : joined;
}

/** A condition in plain words, the same for a tree and its expression. Empty where there is none. */
export function conditionWords(condition: unknown): string {
  const text = asExpression(condition) ?? "";
  const expression = text ? parseExpression(text).expression : undefined;
  return expression ? words(expression) : text;
}
