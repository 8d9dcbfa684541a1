import type { Expression } from "../expression.ts";
import { literal } from "../normalise.ts";
import { excerpt, type SyntaxOf } from "../syntax/syntax.ts";
import type { Resolver } from "./resolver.ts";

const CONTROL_NAMES: Readonly<Record<string, string>> = {
  n: "a line break",
  r: "a carriage return",
  t: "a tab",
};
const DRIVE = /\b[A-Za-z]:\\[^\\]/;
const FILE_NAME = /\\[nrt][\w-]+\.[A-Za-z]{2,4}$/;

/** The escape that a path was probably not meant to have. In a regular expression, `\d` beside `\t` is usual. */
function suspectEscape(written: string, inPattern: boolean): string | undefined {
  const escaped = Array.from(written.matchAll(/\\(u[\da-fA-F]{4}|.)/gs), ([, after]) => after as string);
  const control = escaped.find((after) => Object.hasOwn(CONTROL_NAMES, after));
  if (control !== undefined && DRIVE.test(written)) return control;
  if (inPattern) return undefined;
  const keepsOne = escaped.some((after) => /^[^nrt\\"']$/.test(after));
  if (control !== undefined) return keepsOne || FILE_NAME.test(written) ? control : undefined;
  return keepsOne && escaped.includes("\\") ? "\\" : undefined;
}

export function resolveQuoted(resolver: Resolver, text: SyntaxOf<"text">): Expression {
  const quoted = resolver.source(text);
  const written = quoted.slice(1, -1);
  const suspect =
    written.includes("\\") && !quoted.startsWith("`")
      ? suspectEscape(written, resolver.inPattern)
      : undefined;
  if (suspect !== undefined) {
    const meant = resolver.inPattern ? written.replace(/\\\\?/g, "\\\\") : written;
    resolver.warn(text, {
      code: "suspect-escape",
      message: `In quotes, \\${suspect} is ${CONTROL_NAMES[suspect] ?? "one backslash"}, which this text does not seem to mean.`,
      fix: `Text in backticks has no escapes: write \`${excerpt(meant)}\` with its backticks.`,
      ...(!meant.includes("`") && { replacement: `\`${meant}\`` }),
    });
  }
  return literal(text.value);
}
