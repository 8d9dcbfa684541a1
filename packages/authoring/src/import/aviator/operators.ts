/** Aviator's operators, where nil equals nil and sorts lowest, `+` joins text, and integers divide to an integer. */

import { comparison, type Expression, literal } from "@weir/conditions";
import {
  allOf,
  anyOf,
  arithmetic,
  call,
  choice,
  FALSE,
  NULL,
  not,
  type Ordering,
  TRUE,
  textOrder,
} from "../expressions.ts";
import type { Meaning, Term } from "./terms.ts";
import { AviatorFault } from "./tokens.ts";

/** Tells the user where the meaning depends on Java types that the rule does not show. */
export type Doubt = (message: string, fix: string) => void;

const ZERO = literal(0);

function isNil({ node, type }: Meaning): Expression {
  return type === "unknown" ? comparison("==", node, NULL) : type === "nil" ? TRUE : FALSE;
}

function equal(left: Term, right: Term): Expression {
  const bothNil = allOf([isNil(left), isNil(right)]);
  return left.type === "nil" || right.type === "nil"
    ? bothNil
    : anyOf([comparison("==", left.node, right.node), bothNil]);
}

function ordered(operator: Ordering, left: Term, right: Term): Expression {
  const [low, high] = operator.startsWith("<") ? [left, right] : [right, left];
  const byNil = operator.endsWith("=") ? isNil(low) : allOf([isNil(low), not(isNil(high))]);
  const types = [left.type, right.type];
  if (types.includes("nil")) return byNil;
  if (types.includes("boolean")) {
    throw new AviatorFault(
      "unsupported",
      { start: left.start, end: right.end },
      "Weir does not order true and false.",
      "Use == or !=.",
    );
  }
  return anyOf([byNil, (types.includes("text") ? textOrder : comparison)(operator, left.node, right.node)]);
}

function numericType(left: Term, right: Term): Meaning["type"] {
  if (left.type === "decimal" || right.type === "decimal") return "decimal";
  return left.type === "integer" && right.type === "integer" ? "integer" : "number";
}

function plus(left: Term, right: Term, doubt: Doubt): Meaning {
  if (left.type === "text" || right.type === "text") {
    const parts = [left, right].flatMap(({ node, type }) => {
      if (node.kind === "call" && node.name === "concat") return node.args;
      return type === "unknown" || type === "nil" ? call("coalesce", node, literal("null")) : node;
    });
    return { node: { kind: "call", name: "concat", args: parts }, type: "text" };
  }
  if (left.type === "unknown" && right.type === "unknown") {
    doubt(
      "Aviator's + also joins text, and this one is taken to add numbers.",
      "If the fields hold text, use concat(a, b) in the converted rule.",
    );
  }
  return { node: arithmetic(left.node, "+", right.node), type: numericType(left, right) };
}

function divided(left: Term, right: Term, doubt: Doubt): Meaning {
  const type = numericType(left, right);
  const exact = arithmetic(left.node, "/", right.node);
  if (type === "decimal") return { node: exact, type };
  const truncated = arithmetic(
    arithmetic(left.node, "-", arithmetic(left.node, "%", right.node)),
    "/",
    right.node,
  );
  if (type === "integer") return { node: truncated, type };
  doubt(
    "Aviator drops the remainder when it divides integers. So does the converted rule, but it takes 5.0 for an integer too.",
    "If the field is a Java double, write the other side as a decimal, such as 2.0.",
  );
  const areWhole = [left, right]
    .filter((term) => term.type !== "integer")
    .map(({ node }) => comparison("==", arithmetic(node, "%", literal(1)), ZERO));
  return { node: choice(allOf(areWhole), truncated, exact), type };
}

function matches(left: Term, right: Term): Expression {
  if (right.type === "pattern") return comparison("matches", left.node, right.node);
  throw new AviatorFault("unsupported", right, "Only a pattern between slashes can be converted after =~.");
}

export function applyOperator(operator: string, left: Term, right: Term, doubt: Doubt): Meaning {
  const test = (node: Expression): Meaning => ({ node, type: "boolean" });
  switch (operator) {
    case "==":
      return test(equal(left, right));
    case "!=":
      return test(not(equal(left, right)));
    case "=~":
      return test(matches(left, right));
    case "+":
      return plus(left, right, doubt);
    case "/":
      return divided(left, right, doubt);
    case "-":
    case "*":
    case "%":
      return { node: arithmetic(left.node, operator, right.node), type: numericType(left, right) };
    default:
      return test(ordered(operator as Ordering, left, right));
  }
}

export function negated({ node, type }: Term): Meaning {
  const isNumber = node.kind === "literal" && typeof node.value === "number";
  return {
    node: isNumber ? literal(-(node.value as number)) : { kind: "negate", operand: node },
    type: type === "unknown" ? "number" : type,
  };
}
