import { terminalSafe } from "@weir/events";
import type { Diagnostic } from "@weir/rule-schema";
import type { LocatedDiagnostic } from "../source/rule-text.ts";
import { displayWidth } from "./wording.ts";

export interface RenderOptions {
  /** Adds ANSI colours. */
  color?: boolean;
}

const STYLES = { error: "1;31", warning: "1;33", frame: "2" } as const;

/** Each diagnostic with its source line, a caret and its fix. Safe to print, and empty when there is none. */
export function renderDiagnostics(
  diagnostics: readonly (Diagnostic & Partial<LocatedDiagnostic>)[],
  { color = false }: RenderOptions = {},
): string {
  const paint = (style: keyof typeof STYLES, text: string) =>
    color ? `\u001B[${STYLES[style]}m${text}\u001B[0m` : text;

  return diagnostics
    .map((diagnostic) => {
      const { severity, code, message, excerpt, fix } = diagnostic;
      const place = placeOf(diagnostic);
      const lines = [
        `${place && `${safe(place)}: `}${paint(severity, `${severity}[${code}]`)}: ${safe(message)}`,
      ];
      if (excerpt) {
        const number = String(diagnostic.line);
        const before = safe(excerpt.before).trimStart();
        const marked = safe(excerpt.marked);
        const carets = paint(severity, "^".repeat(Math.max(1, displayWidth(marked))));
        lines.push(
          `  ${paint("frame", `${number} |`)} ${before}${marked}${safe(excerpt.after)}`.trimEnd(),
          `  ${paint("frame", `${" ".repeat(number.length)} |`)} ${" ".repeat(displayWidth(before))}${carets}`,
        );
      }
      const owner = ownerOf(diagnostic);
      if (owner) lines.push(`  ${paint("frame", "in:")} ${safe(owner)}`);
      if (fix) lines.push(`  ${paint("frame", "fix:")} ${safe(fix)}`);
      return `${lines.join("\n")}\n`;
    })
    .join("\n");
}

function placeOf({ file, line, column, excerpt, path }: Partial<LocatedDiagnostic>): string {
  if (!excerpt) return file ?? path ?? "";
  return `${file === undefined ? "" : `${file}:`}${line}:${column}`;
}

/** The rule and step that a diagnostic is about, in words. */
export function ownerOf({ rule, step }: Diagnostic): string {
  const parts = [];
  if (rule !== undefined) parts.push(`rule ${JSON.stringify(rule)}`);
  if (step !== undefined) parts.push(`step ${JSON.stringify(step)}`);
  return parts.join(", ");
}

/** One line that a terminal shows as text. */
export function safe(text: string): string {
  return terminalSafe(text.replaceAll("\t", " ").replaceAll("\n", "\\n"));
}
