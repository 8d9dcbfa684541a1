import { parseDuration } from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import { literal } from "../normalise.ts";
import { groupedNumberAt } from "../syntax/grouped-numbers.ts";
import { excerpt, type Span, type SyntaxOf } from "../syntax/syntax.ts";
import { calculate } from "../values/arithmetic.ts";
import { isExact } from "../values/number.ts";
import type { Resolver } from "./resolver.ts";

export function resolveNumber(resolver: Resolver, syntax: SyntaxOf<"number">): Expression {
  const { value, digits } = syntax;
  if (!isExact(value) && /^\d+$/.test(digits)) return literal(digits);
  if (Number.isFinite(value)) return literal(value);
  return resolver.refuse(syntax, {
    code: "invalid-number",
    message: `\`${excerpt(digits)}\` is too large for a number.`,
    fix: `For text, write "${excerpt(digits)}".`,
  });
}

export function negated(operand: Expression): Expression {
  const value = operand.kind === "literal" ? calculate("-", 0, operand.value) : null;
  return value === null ? { kind: "negate", operand } : literal(value);
}

export function refuseMalformed(resolver: Resolver, span: Span): Expression {
  const grouped = groupedNumberAt(resolver.text, span.start);
  if (grouped) return resolver.refuse(grouped.span, grouped.fault);
  const written = excerpt(resolver.source(span));
  const fix = /^\d+$/.test(written)
    ? `Write "${written}" for the text, or ${Number(written)} for the number.`
    : parseDuration(written) !== undefined
      ? `Write duration("${written}") for a length of time, or "${written}" for text.`
      : `Write "${written}" for text, or $["${written}"] for a field.`;
  return resolver.refuse(span, { code: "invalid-number", message: `\`${written}\` is not a number.`, fix });
}

/** `2025-10-11` would otherwise be 2004. */
export function refuseBareDate(resolver: Resolver, span: Span): Expression | undefined {
  const written = span.end - span.start === 10 ? resolver.source(span) : "";
  if (!/^\d{4}-\d\d-\d\d$/.test(written)) return undefined;
  return resolver.refuse(span, {
    code: "invalid-number",
    message: `\`${written}\` looks like a date, and would be a subtraction.`,
    fix: `Write "${written}" for the text, or time("${written}") for the time.`,
  });
}
