/** Fields, steps, `it`, and paths into them. */

import { nearest, type SiteRole } from "@weir/rule-schema";
import type { Expression, PathPart } from "../expression.ts";
import { isWholeStep, literal } from "../normalise.ts";
import { printStep } from "../print.ts";
import { excerpt, type Fault, type Span, type SyntaxOf } from "../syntax/syntax.ts";
import { isLogicWord, LITERAL_WORDS } from "../syntax/words.ts";
import type { Resolver } from "./resolver.ts";
import type { Names } from "./site.ts";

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

const READS_EVENT_ALONE: Partial<Record<SiteRole, string>> = {
  filter: "`filter`",
  key: "A key",
  window: "A window's `where`",
};

function faultOfName(name: string, { steps, windows, role }: Names): Fault {
  const code = "later-step-reference";
  const isWindow = windows.includes(name);
  if (role === "condition") {
    const message = "A shared condition reads the current event, and no step or window.";
    return { code: "unknown-step-reference", message, fix: `A field is \`$.${excerpt(name)}\`.` };
  }
  if (!isWindow && !steps.includes(name)) {
    const all = [...steps, ...windows];
    const meant = nearest(name, all);
    const known = `The steps${windows.length > 0 ? " and windows" : ""} are ${excerpt(all.map(printStep).join(", "))}.`;
    return {
      code: "unknown-step-reference",
      message: `There is no step${windows.length > 0 ? " or window" : ""} named "${excerpt(name)}".`,
      fix:
        meant === undefined
          ? `${known} A field is \`$.${excerpt(name)}\`.`
          : `Did you mean \`${printStep(meant)}\`?`,
      ...(meant !== undefined && { replacement: printStep(meant) }),
    };
  }
  if (role === "suppress") {
    const message = "The `until` of `suppress` reads the current event and windows, and no step.";
    return { code, message, fix: "Read a field, or a window." };
  }
  const subject = READS_EVENT_ALONE[role];
  if (subject && (isWindow || role !== "filter")) {
    const message = `${subject} reads the current event alone, and not the ${isWindow ? "window" : "step"} "${excerpt(name)}".`;
    return { code, message, fix: "Move the test to a step's `where`, or to `having`." };
  }
  return {
    code,
    message: `The step "${excerpt(name)}" has taken no event at this point.`,
    fix: "Read only steps that come earlier, or move the test to a later step or to `having`.",
  };
}

export function resolveStep(resolver: Resolver, step: string, span: Span): Expression {
  const names = resolver.site.names?.();
  if (names !== undefined && !names.readable.has(step)) resolver.refuse(span, faultOfName(step, names));
  return { kind: "taken", step, path: [] };
}

function pathPartOf(property: Expression): PathPart | undefined {
  if (property.kind !== "literal") return undefined;
  const { value } = property;
  const isIndex = typeof value === "number" && Number.isSafeInteger(value);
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
      fix: "Positions count from 0, and from -1 at the end.",
    });
  }
  if (object.kind === "taken" && isWholeStep(object) && typeof part === "number") {
    return { kind: "taken", step: object.step, index: part, path: [] };
  }
  if (typeof part === "number" && part < 0) return { kind: "member", object, property };
  const isPath =
    object.kind === "taken" || object.kind === "item" || (object.kind === "field" && !object.literalName);
  return isPath ? { ...object, path: [...object.path, part] } : { kind: "member", object, property };
}
