import { terminalSafe } from "@weir/events";
import type { Diagnostic } from "@weir/rule-schema";
import type { LocatedDiagnostic } from "../source/rule-text.ts";
import { painter, type RenderOptions } from "./color.ts";
import { displayWidth } from "./wording.ts";

/** Each diagnostic with its source line, a caret and its fix. Safe to print, and empty when there is none. */
export function renderDiagnostics(
  diagnostics: readonly (Diagnostic & Partial<LocatedDiagnostic>)[],
  { color = false }: RenderOptions = {},
): string {
  const paint = painter(color);

  return diagnostics
    .map((diagnostic) => {
      const { severity, code, message, excerpt, fix } = diagnostic;
      const place = placeOf(diagnostic);
      const lines = [
        `${place && `${terminalSafe(place)}: `}${paint(severity, `${severity}[${code}]`)}: ${terminalSafe(message)}`,
      ];
      if (excerpt) {
        const number = String(diagnostic.line);
        const before = sourceText(excerpt.before).trimStart();
        const marked = sourceText(excerpt.marked);
        const carets = paint(severity, "^".repeat(Math.max(1, displayWidth(marked))));
        lines.push(
          `  ${paint("faint", `${number} |`)} ${before}${marked}${sourceText(excerpt.after)}`.trimEnd(),
          `  ${paint("faint", `${" ".repeat(number.length)} |`)} ${" ".repeat(displayWidth(before))}${carets}`,
        );
      }
      const owner = ownerOf(diagnostic);
      if (owner) lines.push(`  ${paint("faint", "in:")} ${terminalSafe(owner)}`);
      if (fix) lines.push(`  ${paint("faint", "fix:")} ${terminalSafe(fix)}`);
      return `${lines.join("\n")}\n`;
    })
    .join("\n");
}

function placeOf({ file, line, column, excerpt, path }: Partial<LocatedDiagnostic>): string {
  if (!excerpt) return file ?? path ?? "";
  return `${file === undefined ? "" : `${file}:`}${line}:${column}`;
}

/** The rule and step that a diagnostic is about, in words. */
function ownerOf({ rule, step }: Diagnostic): string {
  const parts = [];
  if (rule !== undefined) parts.push(`rule ${JSON.stringify(rule)}`);
  if (step !== undefined) parts.push(`step ${JSON.stringify(step)}`);
  return parts.join(", ");
}

function sourceText(text: string): string {
  return terminalSafe(text.replaceAll("\t", " "));
}

/** The message with its rule, step and fix, for formats that have one text for all of them. */
export function fullMessage(diagnostic: Diagnostic): string {
  const owner = ownerOf(diagnostic);
  return [diagnostic.message, diagnostic.fix, owner && `(In ${owner}.)`].filter(Boolean).join(" ");
}
