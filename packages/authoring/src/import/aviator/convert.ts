/** Reads an Aviator expression and writes Weir's in the same pass. Its operators bind as Java's do. */

import type { Expression } from "@weir/conditions";
import { allOf, anyOf, choice, member, not } from "../expressions.ts";
import { DEEPEST_SOURCE, type Findings } from "../findings.ts";
import { applyFunction } from "./functions.ts";
import { applyOperator, negated } from "./operators.ts";
import { type Meaning, nameOf, numberOf, patternOf, type Term, textOf } from "./terms.ts";
import { AviatorFault, nextToken, type Token } from "./tokens.ts";

/** From loosest to tightest, below `&&`. */
const LEVELS = [
  ["==", "!=", "=~"],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "/", "%"],
];
const UNSUPPORTED = ["**", "&", "|", "^", "~", "<<", ">>", ">>>", "->", ";", "{"];
const MEANT: Readonly<Record<string, string>> = { "===": "==", "!==": "!=", "=": "==", and: "&&", or: "||" };

export function convertAviator(source: string, path: string, findings: Findings): Expression | undefined {
  try {
    return new Converter(source, path, findings).whole();
  } catch (fault) {
    if (!(fault instanceof AviatorFault)) throw fault;
    return findings[fault.kind]({ path, span: fault.span }, fault.message, fault.fix);
  }
}

class Converter {
  private readonly source: string;
  private readonly path: string;
  private readonly findings: Findings;
  private token: Token;
  private end = 0;
  private depth = 0;

  constructor(source: string, path: string, findings: Findings) {
    this.source = source;
    this.path = path;
    this.findings = findings;
    this.token = nextToken(source);
  }

  whole(): Expression {
    const term = this.conditional();
    if (this.token.type !== "end") this.unexpected();
    return this.asTest(term);
  }

  private advance(): Token {
    const { token } = this;
    this.end = token.end;
    this.token = nextToken(this.source, token);
    return token;
  }

  private accept(symbol: string): boolean {
    return this.token.text === symbol && Boolean(this.advance());
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(`Add ${symbol}.`);
  }

  private unexpected(fix?: string): never {
    const { token } = this;
    const text = token.text.slice(0, 40);
    if (token.type === "end") throw new AviatorFault("invalid", token, "The expression ends too early.", fix);
    if (UNSUPPORTED.includes(text))
      throw new AviatorFault("unsupported", token, `Aviator's ${text} cannot be converted.`);
    if (Object.hasOwn(MEANT, text)) {
      throw new AviatorFault(
        "invalid",
        token,
        `Aviator's conditions have no operator ${text}.`,
        `Write ${MEANT[text]}.`,
      );
    }
    throw new AviatorFault("invalid", token, `${text} cannot stand here.`, fix);
  }

  private deeper(): void {
    if (++this.depth <= DEEPEST_SOURCE) return;
    throw new AviatorFault(
      "unsupported",
      this.token,
      `The expression is nested more than ${DEEPEST_SOURCE} deep.`,
    );
  }

  private term(start: number, meaning: Meaning): Term {
    return { ...meaning, start, end: this.end };
  }

  private asTest(term: Term): Expression {
    if (term.type === "boolean" || term.type === "unknown") return term.node;
    throw new AviatorFault("invalid", term, "This is never true or false.");
  }

  private conditional(): Term {
    this.deeper();
    let term = this.joined("||");
    if (this.accept("?")) {
      const whenTrue = this.conditional();
      this.expect(":");
      const whenFalse = this.conditional();
      const node = choice(this.asTest(term), whenTrue.node, whenFalse.node);
      term = this.term(term.start, {
        node,
        type: whenTrue.type === whenFalse.type ? whenTrue.type : "unknown",
      });
    }
    this.depth--;
    return term;
  }

  private joined(symbol: "||" | "&&"): Term {
    const terms: Term[] = [];
    do terms.push(symbol === "||" ? this.joined("&&") : this.binary(0));
    while (this.accept(symbol));
    const first = terms[0] as Term;
    if (terms.length === 1) return first;
    const node = (symbol === "||" ? anyOf : allOf)(terms.map((term) => this.asTest(term)));
    return this.term(first.start, { node, type: "boolean" });
  }

  private binary(level: number): Term {
    const operators = LEVELS[level];
    if (operators === undefined) return this.unary();
    let left = this.binary(level + 1);
    const { depth } = this;
    while (operators.includes(this.token.text)) {
      this.deeper();
      const { text, start, end } = this.advance();
      const meaning = applyOperator(text, left, this.binary(level + 1), (message, fix) =>
        this.findings.differs({ path: this.path, span: { start, end } }, message, fix),
      );
      left = this.term(left.start, meaning);
    }
    this.depth = depth;
    return left;
  }

  private unary(): Term {
    const { text, start } = this.token;
    const { depth } = this;
    let term: Term;
    if (this.accept("!") || this.accept("-")) {
      this.deeper();
      const operand = this.unary();
      term = this.term(
        start,
        text === "-" ? negated(operand) : { node: not(this.asTest(operand)), type: "boolean" },
      );
    } else {
      term = this.term(start, this.operand());
      while (this.accept("[")) {
        this.deeper();
        term = this.term(start, { node: this.indexed(term.node), type: "unknown" });
      }
    }
    this.depth = depth;
    return term;
  }

  private indexed(object: Expression): Expression {
    const { node: property } = this.conditional();
    this.expect("]");
    let node: Expression =
      property.kind === "literal" &&
      (typeof property.value === "string" || typeof property.value === "number")
        ? member(object, property.value)
        : { kind: "member", object, property };
    while (this.accept(".")) {
      if (this.token.type !== "name") this.unexpected();
      this.deeper();
      node = this.advance().text.split(".").reduce(member, node);
    }
    return node;
  }

  private operand(): Meaning {
    if (this.accept("(")) {
      const inner = this.conditional();
      this.expect(")");
      return inner;
    }
    if (this.token.type === "symbol" || this.token.type === "end") this.unexpected();
    const token = this.advance();
    if (token.type === "number") return numberOf(token);
    if (token.type === "text") return textOf(token);
    if (token.type === "pattern") return patternOf(token);
    if (!this.accept("(")) return nameOf(token);
    const args: Term[] = [];
    if (!this.accept(")")) {
      do args.push(this.conditional());
      while (this.accept(","));
      this.expect(")");
    }
    return applyFunction(token, args);
  }
}
