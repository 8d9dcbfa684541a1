/** `Syntax` to `Expression`: gives each word its meaning, and reports every fault on the way. */

import type { SharedKind } from "@weir/rule-schema";
import type { Expression } from "../expression.ts";
import { join, literal } from "../normalise.ts";
import { parseSyntax } from "../syntax/parser.ts";
import { FatalFault, type Fault, type Span, type Syntax, tooDeep } from "../syntax/syntax.ts";
import { resolveCall } from "./calls.ts";
import { resolveChain, resolveListItem } from "./comparisons.ts";
import { negated, refuseBareDate, refuseMalformed, resolveNumber } from "./numbers.ts";
import { resolveMember, resolveWord } from "./references.ts";
import { noteRead, place, report, type Site } from "./site.ts";
import { resolveQuoted } from "./texts.ts";

/** Of one expression. Each costs a search for the name that was meant. */
const MOST_ERRORS = 100;

/** Faults go to the site's diagnostics. Undefined if there was an error. */
export function resolveText(text: string, path: string, site: Site): Expression | undefined {
  const resolver = new Resolver(text, path, site);
  try {
    const expression = resolver.resolve(parseSyntax(text, site.limits.expressionDepth));
    return resolver.errors > 0 ? undefined : expression;
  } catch (thrown) {
    if (thrown instanceof FatalFault) {
      report(site, "error", thrown.fault, { path, span: thrown.span });
    } else if (thrown instanceof RangeError) {
      // The limit was raised beyond what the stack holds.
      const message = "The expression is nested too deep to be read.";
      report(
        site,
        "error",
        { code: "expression-too-deep", message, fix: "Simplify it." },
        { path, span: { start: 0, end: 1 } },
      );
    } else {
      throw thrown;
    }
    return undefined;
  }
}

export class Resolver {
  readonly text: string;
  readonly site: Site;
  private readonly path: string;
  private depth = 0;
  errors = 0;
  /** Inside an argument in which `it` is the item. */
  hasItem = false;
  /** Inside an operand that two comparisons of a chain share. */
  inChainMiddle = false;
  /** On the right of `matches`. */
  inPattern = false;

  constructor(text: string, path: string, site: Site) {
    this.text = text;
    this.path = path;
    this.site = site;
  }

  source({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Returns a stand-in, so that the faults after this one are found too. */
  refuse({ start, end }: Span, fault: Fault): Expression {
    if (++this.errors === MOST_ERRORS) throw new FatalFault(fault, { start, end });
    report(this.site, "error", fault, { path: this.path, span: { start, end } });
    return { kind: "call", name: "", args: [] };
  }

  warn({ start, end }: Span, fault: Fault): void {
    report(this.site, "warning", fault, { path: this.path, span: { start, end } });
  }

  /** Undefined, with nothing reported, if `resolve` refuses anything. */
  attempt(resolve: () => Expression): Expression | undefined {
    const { errors } = this;
    const reported = this.site.diagnostics.length;
    const node = resolve();
    if (this.errors === errors) return node;
    this.errors = errors;
    this.site.diagnostics.length = reported;
    return undefined;
  }

  noteRead(kind: SharedKind, id: string, { start, end }: Span): void {
    noteRead(this.site, kind, id, { path: this.path, span: { start, end } });
  }

  place(node: Expression, { start, end }: Span): Expression {
    return this.site.positions ? place(this.site, node, { path: this.path, span: { start, end } }) : node;
  }

  resolve(syntax: Syntax): Expression {
    const limit = this.site.limits.expressionDepth;
    if (this.depth++ > limit)
      throw new FatalFault(tooDeep(limit), { start: syntax.start, end: syntax.start + 1 });
    const node = this.meaningOf(syntax);
    this.depth--;
    return this.place(node, syntax);
  }

  private meaningOf(syntax: Syntax): Expression {
    switch (syntax.type) {
      case "text":
        return resolveQuoted(this, syntax);
      case "number":
        return resolveNumber(this, syntax);
      case "malformed":
        return refuseMalformed(this, syntax);
      case "word":
        return resolveWord(this, syntax);
      case "list":
        return { kind: "list", items: syntax.items.map((item) => resolveListItem(this, item)) };
      case "call":
        return resolveCall(this, syntax);
      case "dot":
        return resolveMember(this, syntax, this.resolve(syntax.object), literal(syntax.name));
      case "index":
        return resolveMember(this, syntax, this.resolve(syntax.object), this.resolve(syntax.index));
      case "not":
        return { kind: "not", operand: this.resolve(syntax.operand) };
      case "negate":
        return negated(this.resolve(syntax.operand));
      case "arithmetic":
        return (
          refuseBareDate(this, syntax) ?? {
            kind: "arithmetic",
            operator: syntax.operator,
            left: this.resolve(syntax.left),
            right: this.resolve(syntax.right),
          }
        );
      case "chain":
        return resolveChain(this, syntax);
      case "and":
      case "or":
        return join(
          syntax.type,
          syntax.operands.map((operand) => this.resolve(operand)),
        );
      case "conditional":
        return {
          kind: "conditional",
          test: this.resolve(syntax.test),
          whenTrue: this.resolve(syntax.whenTrue),
          whenFalse: this.resolve(syntax.whenFalse),
        };
    }
  }
}
