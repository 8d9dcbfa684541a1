/** What the author probably meant, where the parser can go no further. */

import { nearest } from "@weir/rule-schema";
import { groupedNumberAt } from "./grouped-numbers.ts";
import { lookAlikeFault } from "./look-alikes.ts";
import type { Scanner } from "./scanner.ts";
import { excerpt, type Fault } from "./syntax.ts";

const SYMBOLS = /[=!<>&|^~*?]+/y;
const STARTS_OPERAND = /[\d"'`(![]/y;
const WORD_OPERATORS = ["and", "or", "in", "contains", "startsWith", "endsWith", "matches"];

const FOREIGN_OPERATORS: ReadonlyMap<string, string> = new Map([
  ["=", "Use `==` to compare."],
  ["===", "Use `==`."],
  ["!==", "Use `!=`."],
  ["<>", "Use `!=`."],
  ["=!", "Use `!=`."],
  ["=>", "Use `>=`."],
  ["=<", "Use `<=`."],
  ["&", "Use `and` or `&&`."],
  ["|", "Use `or` or `||`."],
  ["=~", 'Use `matches "…"`.'],
  ["~", 'Use `matches "…"`.'],
  ["!~", 'Use `not (field matches "…")`.'],
  ["??", "Use `coalesce(a, b)`."],
  ["**", "Multiply the value by itself."],
  ["is", "Use `==` or `!=`, as in `x == null`."],
  ["equals", "Use `==`."],
  ["eq", "Use `==`."],
  ["ne", "Use `!=`."],
  ["gt", "Use `>`."],
  ["gte", "Use `>=`."],
  ["lt", "Use `<`."],
  ["lte", "Use `<=`."],
  ["like", "Use `contains`, `startsWith`, `endsWith` or `matches`."],
  ["includes", "Use `contains`."],
  ["between", "Write a chain, as in `18 <= age <= 60`."],
]);

function characterAt(scanner: Scanner, index: number): string {
  const code = scanner.expr.codePointAt(index);
  return code === undefined ? "" : String.fromCodePoint(code);
}

export function failOn(scanner: Scanner, token: string, fault: Fault): never {
  return scanner.fail(fault, scanner.index, scanner.index + token.length);
}

export function syntaxFault(message: string, fix: string): Fault {
  return { code: "expression-syntax", message, fix };
}

function failOnLookAlike(scanner: Scanner, index: number): void {
  const character = characterAt(scanner, index);
  const fault = lookAlikeFault(character);
  if (fault) scanner.fail(fault, index, index + character.length);
}

/** A value should have come next. */
export function failForOperand(scanner: Scanner): never {
  scanner.gobbleSpaces();
  const character = characterAt(scanner, scanner.index);
  failOnLookAlike(scanner, scanner.index);
  if (character === "") {
    const end = scanner.expr.trimEnd().length;
    const fault =
      end === 0
        ? syntaxFault(
            "The expression is empty.",
            "Write a test such as `amount > 100`, or leave the property out.",
          )
        : syntaxFault(
            "The expression ends where a value should follow.",
            "Add the value, or remove what calls for it.",
          );
    scanner.fail(fault, Math.max(0, end - 1), end);
  }
  const fix =
    character === "/"
      ? 'A regular expression stands in quotes: `name matches "^a.*z$"`.'
      : /[)\],=<>!&|*%+?:]/.test(character)
        ? "Add the value, or remove what calls for it."
        : 'Put text in quotes. A field with such a name is `$["name"]`.';
  return failOn(scanner, character, syntaxFault(`A value should stand here, not \`${character}\`.`, fix));
}

/** An operator, or the end of the expression or of its bracket, should have come next. */
export function failForOperator(scanner: Scanner, inList: boolean): never {
  scanner.gobbleSpaces();
  const character = characterAt(scanner, scanner.index);
  failOnLookAlike(scanner, scanner.index);
  failOnLookAlike(scanner, scanner.index + scanner.peek(SYMBOLS).length);
  const grouped = groupedNumberAt(scanner.expr, scanner.index);
  if (grouped) scanner.fail(grouped.fault, grouped.span.start, grouped.span.end);
  const word = scanner.peekWord();
  const token = word || (character === "!" && scanner.peek(SYMBOLS) === "!" ? "" : scanner.peek(SYMBOLS));
  const fix = operatorAdvice(scanner, token, word !== "");
  if (fix !== undefined) {
    // Only advice that names one operator can be applied as it stands.
    const replacement = /^(?:Use|Did you mean) `([^`]+)`(?: to compare)?[.?]$/
      .exec(fix)?.[1]
      ?.replace(/.*[("].*/, "");
    failOn(scanner, token, {
      code: "unknown-operator",
      message: `\`${excerpt(token)}\` is not an operator.`,
      fix,
      ...(replacement && { replacement }),
    });
  }
  if (word !== "" || scanner.peek(STARTS_OPERAND) !== "") {
    failOn(scanner, word || character, {
      code: "missing-operator",
      message: `${inList ? "A comma" : "An operator"} is missing before \`${excerpt(word || character)}\`.`,
      fix: inList
        ? "Add `,`, or put text that has spaces in quotes."
        : 'Join two tests with `and` or `or`. Text with spaces stands in quotes, and such a field is `$["Case ID"]`.',
    });
  }
  const advice = /[)\]]/.test(character)
    ? "Remove it, or add the bracket that it closes."
    : /[,;]/.test(character)
      ? "Join two tests with `and` or `or`. A list stands in square brackets: `x in [1, 2]`."
      : "Remove it, or put the text that it belongs to in quotes.";
  return failOn(scanner, character, syntaxFault(`\`${character}\` cannot stand here.`, advice));
}

function operatorAdvice(scanner: Scanner, token: string, isWord: boolean): string | undefined {
  if (token === "") return undefined;
  const known = FOREIGN_OPERATORS.get(token.toLowerCase());
  if (!isWord) return known ?? "The comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`.";
  const rest = scanner.expr.slice(scanner.index + token.length, scanner.index + token.length + 40);
  // A word before a comparison or the end is a field or text, however much it looks like an operator.
  if (!/^\s+[^\s=<>!)\],]/.test(rest)) return undefined;
  if (token.toLowerCase() === "not") {
    const negated = /^\s+(contains|startsWith|endsWith|matches)\b/.exec(rest)?.[1];
    return negated && `Put it in front: \`not (a ${negated} b)\`.`;
  }
  if (known) return known;
  if (token.toLowerCase() === "notin") return "Use `not in`.";
  const meant = nearest(token, WORD_OPERATORS);
  return meant && `Did you mean \`${meant}\`?`;
}

export function failForQuote(scanner: Scanner, start: number): never {
  const curly = scanner.expr.slice(start).search(/[“”‘’＂＇]/);
  if (curly >= 0) failOnLookAlike(scanner, start + curly);
  const quote = scanner.expr.charAt(start);
  const fix =
    quote !== "`" && scanner.expr.includes(`\\${quote}`, start)
      ? `A backslash keeps the ${quote} after it from closing the text. Text in backticks has no escapes.`
      : `Add a closing ${quote}.`;
  const fault = syntaxFault("This quote is never closed.", fix);
  return scanner.fail(fault, start, scanner.expr.length);
}
