/**
 * Text to `Syntax`, in one pass. From loosest to tightest: `? :`, `or`, `and`, `not`, comparisons, `+ -`,
 * `* / %`, a sign, then `.name`, `[index]` and calls. Runs of one operator are read by loops, and every
 * recursion counts against the depth limit, so that no input overflows the stack.
 */

import type { ArithmeticOperator } from "../values/arithmetic.ts";
import { failForOperand, failForOperator, failForQuote, failOn, syntaxFault } from "./mistakes.ts";
import { Scanner } from "./scanner.ts";
import { excerpt, type Syntax, type SyntaxOf, tooDeep, type WrittenComparison } from "./syntax.ts";
import { WORD_PART } from "./words.ts";

const WORD_END = `(?!${WORD_PART})`;
const JOINS = {
  or: new RegExp(`\\|\\||or${WORD_END}`, "iuy"),
  and: new RegExp(`&&|and${WORD_END}`, "iuy"),
};
/** In `[NOT, OK]` and `[not-found]` the word is no operator. */
const NOT = new RegExp(`!(?!=)|not${WORD_END}(?!\\s*[,\\]]|[-.]\\p{L})`, "iuy");
const COMPARISON = new RegExp(
  `(?:==|!=|<=|>=|<|>)(?![=<>~])|(?:(?:[nN][oO][tT]\\s+)?[iI][nN]|contains|startsWith|endsWith|matches)${WORD_END}`,
  "uy",
);
const ARITHMETIC = { sum: /[+-]/y, product: /\*(?!\*)|[/%]/y };
const QUESTION = /\?(?!\?|\.\D)/y;

/** Throws a `FatalFault` at the first thing that cannot be read. */
export function parseSyntax(text: string, depthLimit: number): Syntax {
  return new Parser(text, depthLimit).whole();
}

class Parser {
  private readonly scanner: Scanner;
  private readonly depthLimit: number;
  private depth = 0;

  constructor(text: string, depthLimit: number) {
    this.scanner = new Scanner(text);
    this.depthLimit = depthLimit;
  }

  whole(): Syntax {
    const syntax = this.conditional();
    if (this.position() < this.scanner.expr.length) failForOperator(this.scanner, false);
    return syntax;
  }

  /** Of the next token. */
  private position(): number {
    this.scanner.gobbleSpaces();
    return this.scanner.index;
  }

  /** Of the last token, which for a bracketed operand lies beyond the operand's own end. */
  private end(): number {
    let end = this.scanner.index;
    while (this.scanner.expr.charCodeAt(end - 1) <= 32) end--;
    return end;
  }

  private nested(level: "conditional" | "negation" | "signed"): Syntax {
    const { scanner } = this;
    if (++this.depth > this.depthLimit)
      scanner.fail(tooDeep(this.depthLimit), scanner.index - 1, scanner.index);
    const syntax = this[level]();
    this.depth--;
    return syntax;
  }

  conditional(): Syntax {
    const { scanner } = this;
    const start = this.position();
    const test = this.joined("or");
    if (!scanner.take(QUESTION)) return test;
    const question = scanner.index - 1;
    const whenTrue = this.nested("conditional");
    if (!scanner.takeCharacter(":")) {
      if (!/^[)\],]?$/.test(scanner.char)) failForOperator(scanner, false);
      scanner.fail(syntaxFault("This `?` has no `:`.", "Write `test ? a : b`."), question, question + 1);
    }
    const whenFalse = this.nested("conditional");
    return { type: "conditional", test, whenTrue, whenFalse, start, end: this.end() };
  }

  private joined(type: "and" | "or"): Syntax {
    const start = this.position();
    const first = type === "or" ? this.joined("and") : this.negation();
    if (!this.scanner.take(JOINS[type])) return first;
    const operands = [first];
    do operands.push(type === "or" ? this.joined("and") : this.negation());
    while (this.scanner.take(JOINS[type]));
    return { type, operands, start, end: this.end() };
  }

  negation(): Syntax {
    const start = this.position();
    if (this.scanner.take(NOT))
      return { type: "not", operand: this.nested("negation"), start, end: this.end() };
    const first = this.arithmetic("sum");
    const links: SyntaxOf<"chain">["links"] = [];
    for (let token = this.scanner.take(COMPARISON); token; token = this.scanner.take(COMPARISON)) {
      const operator = /in$/i.test(token)
        ? token.length === 2
          ? "in"
          : "not in"
        : (token as WrittenComparison);
      links.push({ operator, right: this.arithmetic("sum") });
    }
    return links.length === 0 ? first : { type: "chain", first, links, start, end: this.end() };
  }

  private arithmetic(level: "sum" | "product"): Syntax {
    const start = this.position();
    let left = level === "sum" ? this.arithmetic("product") : this.signed();
    for (;;) {
      const operator = this.scanner.take(ARITHMETIC[level]) as ArithmeticOperator | "";
      if (operator === "") return left;
      const right = level === "sum" ? this.arithmetic("product") : this.signed();
      left = { type: "arithmetic", operator, left, right, start, end: this.end() };
    }
  }

  signed(): Syntax {
    const { scanner } = this;
    const start = this.position();
    const type =
      scanner.char === "-" ? "negate" : scanner.char === "!" && scanner.peek(NOT) ? "not" : undefined;
    if (type === undefined) return this.postfixed();
    scanner.index++;
    return { type, operand: this.nested("signed"), start, end: this.end() };
  }

  private postfixed(): Syntax {
    const { scanner } = this;
    const start = this.position();
    let object = this.operand();
    for (;;) {
      const adjacent = this.end() === this.position();
      const opened = scanner.index;
      if (scanner.takeCharacter(".")) {
        object = { type: "dot", object, name: this.name(), start, end: scanner.index };
      } else if (adjacent && scanner.takeCharacter("[")) {
        const index = this.nested("conditional");
        this.close("]", opened, false);
        object = { type: "index", object, index, start, end: scanner.index };
      } else if (object.type === "word" && scanner.takeCharacter("(")) {
        object = { type: "call", name: object.name, args: this.items(")"), start, end: scanner.index };
      } else if (object.type === "dot" && scanner.char === "(") {
        const fix = 'Use an operator or a function, as in `name startsWith "a"` or `lower(name)`.';
        const fault = syntaxFault(
          `\`${excerpt(object.name)}\` cannot be called: values have no methods.`,
          fix,
        );
        scanner.fail(fault, object.end - object.name.length, object.end);
      } else {
        return object;
      }
    }
  }

  private name(): string {
    const { scanner } = this;
    const name = scanner.takeWord();
    if (name !== "") return name;
    const fix = 'Write `items[0]` for a position, `user["any name"]` for a field, or quotes around text.';
    return failOn(scanner, scanner.char, syntaxFault("A name should follow the dot.", fix));
  }

  private operand(): Syntax {
    const { scanner } = this;
    const start = this.position();
    if (scanner.char === '"' || scanner.char === "'" || scanner.char === "`")
      return scanner.takeText() ?? failForQuote(scanner, start);
    if (scanner.takeCharacter("["))
      return { type: "list", items: this.items("]"), start, end: scanner.index };
    if (scanner.takeCharacter("(")) {
      const inner = this.nested("conditional");
      this.close(")", start, false);
      return inner;
    }
    const name = scanner.takeWord();
    if (name !== "") return { type: "word", name, start, end: scanner.index };
    return scanner.takeNumber() ?? failForOperand(scanner);
  }

  private items(closer: string): Syntax[] {
    const opened = this.scanner.index - 1;
    const items: Syntax[] = [];
    do {
      if (this.scanner.takeCharacter(closer)) return items;
      items.push(this.nested("conditional"));
    } while (this.scanner.takeCharacter(","));
    this.close(closer, opened, true);
    return items;
  }

  private close(closer: string, opened: number, inList: boolean): void {
    const { scanner } = this;
    if (scanner.takeCharacter(closer)) return;
    if (!/^[)\]]?$/.test(scanner.char)) failForOperator(scanner, inList);
    const fault = syntaxFault(
      `This \`${scanner.expr.charAt(opened)}\` is never closed.`,
      `Add \`${closer}\`.`,
    );
    scanner.fail(fault, opened, opened + 1);
  }
}
