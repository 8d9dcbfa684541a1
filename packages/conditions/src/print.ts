/** The canonical text of an expression: it parses back to the same, so it also serves as its identity. */

import type { Expression, PathPart, Scalar } from "./expression.ts";
import type { ExpressionOf } from "./normalise.ts";
import { canFollowDollar, isLogicWord, isWord, LITERAL_WORDS, TAKES_WORDS } from "./syntax/words.ts";

const CONDITIONAL = 0;
const OR = 1;
const AND = 2;
const NOT = 3;
const COMPARISON = 4;
const SUM = 5;
const PRODUCT = 6;
const SIGN = 7;
const OPERAND = 8;

const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};
const OPERATOR_WORDS = /^(?:it|[iI][nN]|contains|startsWith|endsWith|matches)$/;

export function printExpression(expression: Expression): string {
  return print(expression, CONDITIONAL);
}

export function quote(text: string): string {
  const escaped = text.replace(
    /["\\\p{Cc}\p{Cs}]/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `"${escaped}"`;
}

export function printStep(step: string): string {
  return canFollowDollar(step) ? `$${step}` : `step(${quote(step)})`;
}

export function printAggregate(
  { name, path, each, percent }: ExpressionOf<"aggregate">,
  source: string,
): string {
  const args = [source + printPath(path), each && printExpression(each), percent];
  return `${name}(${args.filter((argument) => argument !== undefined).join(", ")})`;
}

function printLiteral(value: Scalar): string {
  if (typeof value === "string") return quote(value);
  // Written out in digits, so large a number would be read back as text.
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER
    ? value.toExponential()
    : String(value);
}

function printPath(path: readonly PathPart[]): string {
  return path
    .map((part) => (typeof part === "string" && isWord(part) ? `.${part}` : `[${printLiteral(part)}]`))
    .join("");
}

/** Where a bare word would be text, `explicit` asks for `$.name`. */
function printField({ path, literalName }: ExpressionOf<"field">, explicit: boolean): string {
  if (literalName !== undefined) return `field(${quote(literalName)})`;
  const [root] = path;
  const bare =
    !explicit &&
    typeof root === "string" &&
    isWord(root) &&
    !(root.startsWith("$") || isLogicWord(root) || LITERAL_WORDS.has(root) || OPERATOR_WORDS.test(root));
  return bare ? root + printPath(path.slice(1)) : `$${printPath(path)}`;
}

function printWhereWordsAreText(expression: Expression, level: number): string {
  return expression.kind === "field" ? printField(expression, true) : print(expression, level);
}

function printComparison({ left, right }: ExpressionOf<"compare">, operator: string): string {
  const printRight = TAKES_WORDS.has(operator) ? printWhereWordsAreText : print;
  return `${print(left, SUM)} ${operator} ${printRight(right, SUM)}`;
}

function print(expression: Expression, least: number): string {
  const [text, level] = printWithLevel(expression);
  return level < least ? `(${text})` : text;
}

function printWithLevel(node: Expression): [text: string, level: number] {
  switch (node.kind) {
    case "literal":
      return [printLiteral(node.value), typeof node.value === "number" ? SIGN : OPERAND];
    case "list":
      return [`[${node.items.map((item) => printWhereWordsAreText(item, CONDITIONAL)).join(", ")}]`, OPERAND];
    case "field":
      return [printField(node, false), OPERAND];
    case "taken":
      return [
        printStep(node.step) + printPath(node.index === undefined ? node.path : [node.index, ...node.path]),
        OPERAND,
      ];
    case "aggregate":
      return [printAggregate(node, printStep(node.step)), OPERAND];
    case "item":
      return [`it${printPath(node.path)}`, OPERAND];
    case "member": {
      const { object, property } = node;
      const name =
        property.kind === "literal" && typeof property.value === "string" ? property.value : undefined;
      const access = name === undefined ? `[${printExpression(property)}]` : printPath([name]);
      return [printWhereWordsAreText(object, OPERAND) + access, OPERAND];
    }
    case "compare":
      return [printComparison(node, node.operator), COMPARISON];
    case "and":
      return [node.operands.map((operand) => print(operand, NOT)).join(" and "), AND];
    case "or":
      return [node.operands.map((operand) => print(operand, AND)).join(" or "), OR];
    case "not": {
      const { operand } = node;
      if (operand.kind === "compare" && (operand.operator === "==" || operand.operator === "in")) {
        return [printComparison(operand, operand.operator === "==" ? "!=" : "not in"), COMPARISON];
      }
      return [`not ${print(operand, operand.kind === "not" ? NOT : SUM)}`, NOT];
    }
    case "negate":
      return [`-${print(node.operand, SIGN)}`, SIGN];
    case "arithmetic": {
      const level = node.operator === "+" || node.operator === "-" ? SUM : PRODUCT;
      return [`${print(node.left, level)} ${node.operator} ${print(node.right, level + 1)}`, level];
    }
    case "conditional":
      return [
        `${print(node.test, OR)} ? ${print(node.whenTrue, OR)} : ${printExpression(node.whenFalse)}`,
        CONDITIONAL,
      ];
    case "call":
      return [`${node.name}(${node.args.map(printExpression).join(", ")})`, OPERAND];
  }
}
