import { grouped } from "@weir/authoring";
import {
  type Comparison,
  type Expression,
  parseExpression,
  printExpression,
  sharedIdOf,
} from "@weir/conditions";
import { asExpression } from "./condition-tree.ts";
import { formulaOf, pathName } from "./formula-reading.ts";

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

const TOTAL_WORDS: Record<string, string> = {
  sum: "the sum of",
  avg: "the average",
  min: "the lowest",
  max: "the highest",
  countDistinct: "the number of different",
  median: "the median",
  stddev: "the standard deviation of",
};

/** Undefined for a total that reads better as it is written. */
function totalWords(node: Expression): string | undefined {
  const total = formulaOf(node);
  if (total.kind !== "total" || total.over.kind !== "events") return undefined;
  const { name, of, over } = total;
  const each = node.kind === "aggregate" && node.each ? ` (where ${words(node.each)})` : "";
  if (name === "count") return `the number of events in “${over.source}”${each}`;
  if (of?.kind !== "item" || !TOTAL_WORDS[name]) return undefined;
  return `${TOTAL_WORDS[name]} ${pathName(of.path)} in “${over.source}”`;
}

const isOperand = ({ kind }: Expression): boolean =>
  !["compare", "and", "or", "not", "conditional"].includes(kind);

function operand(node: Expression): string {
  const list = sharedIdOf(node, "list");
  if (list) return `the list “${list}”`;
  if (node.kind === "arithmetic") {
    const isSum = (part: Expression) => part.kind === "arithmetic" && "+-".includes(part.operator);
    const side = (part: Expression, isBracketed: boolean) =>
      isBracketed || !(part.kind === "arithmetic" || isOperand(part)) ? `(${operand(part)})` : operand(part);
    const { left, operator, right } = node;
    const isRightBracketed = right.kind === "arithmetic" && (isSum(right) || !isSum(node));
    return `${side(left, isSum(left) && !isSum(node))} ${operator} ${side(right, isRightBracketed)}`;
  }
  if (node.kind === "aggregate") return totalWords(node) ?? printExpression(node);
  if (node.kind === "literal" && Number.isSafeInteger(node.value) && Math.abs(node.value as number) >= 10_000)
    return grouped(node.value as number);
  if (node.kind === "item" && node.path.length > 0) return `its ${pathName(node.path)}`;
  if (node.kind === "field" && node.literalName !== undefined) return node.literalName;
  if (node.kind === "literal" && typeof node.value === "string") return `“${node.value}”`;
  return node.kind === "list" ? `(${node.items.map(operand).join(", ")})` : printExpression(node);
}

function rangeWords(low: Expression | undefined, high: Expression | undefined): string | undefined {
  if (low?.kind !== "compare" || high?.kind !== "compare" || low.operator !== ">=" || high.operator !== "<=")
    return undefined;
  const field = operand(low.left);
  return field === operand(high.left)
    ? `${field} is ${operand(low.right)} to ${operand(high.right)}`
    : undefined;
}

function words(node: Expression, isInner = false): string {
  const tested = node.kind === "not" ? node.operand : node;
  if (tested.kind === "compare" && tested.operator === "in" && sharedIdOf(tested.right, "list"))
    return `${operand(tested.left)} is ${tested === node ? "" : "not "}in ${operand(tested.right)}`;
  if (tested.kind === "compare") {
    return `${operand(tested.left)} ${WORDS[tested.operator][tested === node ? 0 : 1]} ${operand(tested.right)}`;
  }
  const [present] = tested.kind === "call" && tested.name === "exists" ? tested.args : [];
  if (present) return `${operand(present)} is ${tested === node ? "present" : "missing"}`;
  const shared = sharedIdOf(tested, "condition");
  if (shared) return `the condition “${shared}” ${tested === node ? "holds" : "does not hold"}`;
  if (node.kind === "not") return `not (${words(node.operand)})`;
  if (node.kind !== "and" && node.kind !== "or") return operand(node);
  const parts = node.operands.flatMap((part, at, all) => {
    if (node.kind === "or") return words(part, true);
    return rangeWords(all[at - 1], part) ? [] : (rangeWords(part, all[at + 1]) ?? words(part, true));
  });
  const joined = parts.join(` ${node.kind} `);
  return isInner && parts.length > 1 ? `(${joined})` : joined;
}

/** A condition in plain words, the same for a tree and its expression. Empty where there is none. */
export function conditionWords(condition: unknown): string {
  const text = asExpression(condition) ?? "";
  const expression = text ? parseExpression(text).expression : undefined;
  return expression ? words(expression) : text;
}
