/** Comparisons, chains, and the places where a bare word is text. */

import type { Expression } from "../expression.ts";
import { comparison, isTextOperator, join, literal, literalText } from "../normalise.ts";
import { printExpression, quote } from "../print.ts";
import { compileRegex } from "../regex/compile.ts";
import { excerpt, type Fault, type Syntax, type SyntaxOf, type WrittenComparison } from "../syntax/syntax.ts";
import { LITERAL_WORDS, TAKES_WORDS, WORD_PART, WORD_START } from "../syntax/words.ts";
import { parsePlainPath } from "../values/path.ts";
import type { Resolver } from "./resolver.ts";

const ORDERINGS: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);
const JOINED_WORD = new RegExp(`^${WORD_START}${WORD_PART}*(?:[.-]${WORD_PART}+)+$`, "u");
const LONGEST_JOINED_WORD = 1000;

export function resolveChain(resolver: Resolver, chain: SyntaxOf<"chain">): Expression {
  const { links } = chain;
  const outer = resolver.inChainMiddle;
  // A shared operand is there twice, so chains inside each other's would double the size at each level.
  if (links.length > 1 && (outer || links.some(({ operator }) => !ORDERINGS.has(operator)))) {
    return resolver.refuse(chain, {
      code: "invalid-chain",
      message: outer
        ? "A chain cannot stand in the middle of another."
        : "Only `<`, `<=`, `>` and `>=` can be chained.",
      fix: "Join the comparisons with `and`, or add brackets.",
    });
  }
  let left = resolver.resolve(chain.first);
  let { start } = chain;
  const comparisons = links.map(({ operator, right: syntax }, index) => {
    const isLast = index === links.length - 1;
    resolver.inChainMiddle = outer || !isLast;
    const { inPattern } = resolver;
    resolver.inPattern = operator === "matches";
    const right = resolveRight(resolver, left, operator, syntax);
    resolver.inPattern = inPattern;
    checkOperand(resolver, operator, right, syntax);
    const node = resolver.place(comparison(operator, left, right), {
      start,
      end: isLast ? chain.end : syntax.end,
    });
    left = right;
    start = syntax.start;
    return node;
  });
  resolver.inChainMiddle = outer;
  return join("and", comparisons);
}

function isReserved(resolver: Resolver, word: string): boolean {
  return word.startsWith("$") || LITERAL_WORDS.has(word) || (word === "it" && resolver.hasItem);
}

function ambiguous(written: string, why: string): Fault {
  const isDifference = written.includes("-");
  const field = printExpression({ kind: "field", path: isDifference ? [written] : parsePlainPath(written) });
  const explicit = field.startsWith("$") ? field : `$.${field}`;
  const subtraction = isDifference ? ", or spaces around `-` to subtract" : "";
  return {
    code: "ambiguous-word",
    message: `\`${excerpt(written)}\` could be text or a field${why}.`,
    fix: `Write \`${quote(excerpt(written))}\` for the text, or \`${excerpt(explicit)}\` for the field${subtraction}.`,
  };
}

function resolveRight(
  resolver: Resolver,
  left: Expression,
  operator: WrittenComparison,
  right: Syntax,
): Expression {
  if (!TAKES_WORDS.has(operator) || left.kind === "literal" || left.kind === "list")
    return resolver.resolve(right);
  if (left.kind === "field" || left.kind === "item") return resolveListItem(resolver, right);
  if (right.type !== "word" || isReserved(resolver, right.name)) return resolver.resolve(right);
  return resolver.refuse(right, ambiguous(right.name, ", since the left side is not a plain field"));
}

/** Resolves an operand that stands where a bare word is text. */
export function resolveListItem(resolver: Resolver, syntax: Syntax): Expression {
  if (syntax.type === "word" && !isReserved(resolver, syntax.name)) {
    warnAboutWord(resolver, syntax);
    return resolver.place(literal(syntax.name), syntax);
  }
  if (
    (syntax.type === "dot" || syntax.type === "arithmetic") &&
    syntax.end - syntax.start <= LONGEST_JOINED_WORD
  ) {
    const written = resolver.source(syntax);
    const [root = ""] = written.split(/[.-]/, 1);
    if (
      JOINED_WORD.test(written) &&
      !written.includes("-$") &&
      (LITERAL_WORDS.has(root) || !isReserved(resolver, root))
    ) {
      return resolver.refuse(syntax, ambiguous(written, ""));
    }
  }
  return resolver.resolve(syntax);
}

function warnAboutWord(resolver: Resolver, word: SyntaxOf<"word">): void {
  const name = excerpt(word.name);
  if (resolver.site.knownFields?.has(word.name)) {
    resolver.warn(word, {
      code: "bare-word-is-field",
      message: `\`${name}\` is text here, though a field has that name.`,
      fix: `Write \`$.${name}\` for the field, or \`"${name}"\` for the text.`,
      replacement: `$.${word.name}`,
    });
  } else if (/^(?:True|TRUE|False|FALSE|Null|NULL|None|nil|undefined)$/.test(name)) {
    const meant = /^[tf]/i.test(name) ? name.toLowerCase() : "null";
    resolver.warn(word, {
      code: "bare-word-like-literal",
      message: `\`${name}\` is text here.`,
      fix: `Write \`${meant}\` for the value, or \`"${name}"\` for the text.`,
      replacement: meant,
    });
  }
}

function checkOperand(
  resolver: Resolver,
  operator: WrittenComparison,
  right: Expression,
  syntax: Syntax,
): void {
  if (
    right.kind === "list" &&
    syntax.type === "list" &&
    isTextOperator(operator) &&
    operator !== "contains"
  ) {
    right.items.forEach((item, index) => {
      checkOperand(resolver, operator, item, syntax.items[index] as Syntax);
    });
  }
  if (right.kind !== "literal") return;
  const text = literalText(right);
  const written = excerpt(resolver.source(syntax));
  if (operator === "in" || operator === "not in") {
    const message = `\`${operator}\` needs a list on its right.`;
    resolver.warn(syntax, {
      code: "invalid-operand",
      message,
      fix: `Write \`[${written}]\`, or use \`contains\` for part of a text.`,
    });
  } else if (
    text === undefined &&
    (operator === "startsWith" || operator === "endsWith" || operator === "matches")
  ) {
    const message = `\`${operator}\` needs text on its right.`;
    resolver.warn(syntax, { code: "invalid-operand", message, fix: `Write \`"${written}"\`.` });
  } else if (text !== undefined && operator === "matches") {
    const compiled = compileRegex(text, resolver.site.limits.regexSize);
    if (typeof compiled !== "function") resolver.refuse(syntax, compiled);
  }
}
