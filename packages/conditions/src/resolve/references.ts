/** Fields, steps, `it`, and paths into them. */

import { nearest } from "@weir/rule-schema";
import type { Expression, PathPart } from "../expression.ts";
import { isWholeStep, literal } from "../normalise.ts";
import { printStep } from "../print.ts";
import { excerpt, type Span, type SyntaxOf } from "../syntax/syntax.ts";
import { isLogicWord, LITERAL_WORDS } from "../syntax/words.ts";
import type { Resolver } from "./resolver.ts";

export function resolveWord(resolver: Resolver, word: SyntaxOf<"word">): Expression {
  const { name } = word;
  const value = LITERAL_WORDS.get(name);
  if (value !== undefined) return literal(value);
  if (name === "$") return { kind: "field", path: [] };
  if (name.startsWith("$")) return resolveStep(resolver, name.slice(1), word);
  if (name === "it" && resolver.hasItem) return { kind: "item", path: [] };
  if (!isLogicWord(name)) return { kind: "field", path: [name] };
  return resolver.refuse(word, {
    code: "expression-syntax",
    message: `A value should stand here, not \`${name}\`.`,
    fix: `Add the value. A field of that name is \`$.${name}\`.`,
  });
}

export function resolveStep(resolver: Resolver, step: string, span: Span): Expression {
  const steps = resolver.site.steps?.();
  if (steps !== undefined && !steps.readable.has(step)) {
    if (steps.all.includes(step)) {
      resolver.refuse(span, {
        code: "later-step-reference",
        message: `The step "${excerpt(step)}" has taken no event at this point.`,
        fix: "Read only steps that come earlier, or move the test to a later step or to `having`.",
      });
    } else {
      const meant = nearest(step, steps.all);
      resolver.refuse(span, {
        code: "unknown-step-reference",
        message: `There is no step named "${excerpt(step)}".`,
        fix:
          meant === undefined
            ? `The steps are ${excerpt(steps.all.map(printStep).join(", "))}. A field is \`$.${excerpt(step)}\`.`
            : `Did you mean \`${printStep(meant)}\`?`,
      });
    }
  }
  return { kind: "taken", step, path: [] };
}

function pathPartOf(property: Expression): PathPart | undefined {
  if (property.kind !== "literal") return undefined;
  const { value } = property;
  const isIndex = typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
  return isIndex || typeof value === "string" ? value : undefined;
}

export function resolveMember(
  resolver: Resolver,
  span: Span,
  object: Expression,
  property: Expression,
): Expression {
  const part = pathPartOf(property);
  if (part === undefined) {
    if (property.kind !== "literal") return { kind: "member", object, property };
    return resolver.refuse(span, {
      code: "expression-syntax",
      message: `\`${property.value}\` is neither a position nor a name.`,
      fix: "Positions count from 0. A step's latest event is `last($name)`; a list's last item is `list[len(list) - 1]`.",
    });
  }
  if (object.kind === "taken" && isWholeStep(object) && typeof part === "number") {
    return { kind: "taken", step: object.step, index: part, path: [] };
  }
  const isPath =
    object.kind === "taken" || object.kind === "item" || (object.kind === "field" && !object.literalName);
  return isPath ? { ...object, path: [...object.path, part] } : { kind: "member", object, property };
}
