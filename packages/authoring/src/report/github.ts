import { terminalSafe } from "@weir/events";
import type { LocatedDiagnostic } from "../source/rule-text.ts";
import { fullMessage } from "./text.ts";

/** One workflow command for each diagnostic, which GitHub Actions shows beside the line of the pull request. */
export function toGithubAnnotations(diagnostics: readonly LocatedDiagnostic[]): string {
  return diagnostics
    .map((diagnostic) => {
      const { severity, code, file, line, column, endColumn } = diagnostic;
      // GitHub counts the last column in.
      const place = {
        file,
        line,
        endLine: line,
        col: column,
        endColumn: Math.max(column, endColumn - 1),
        title: code,
      };
      const properties = Object.entries(place)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`);
      return `::${severity} ${properties.join(",")}::${escaped(fullMessage(diagnostic), /[%\r\n]/g)}\n`;
    })
    .join("");
}

/** With its line breaks encoded, text cannot start a command of its own. */
function escaped(text: string, special: RegExp): string {
  return terminalSafe(text.replace(special, (character) => encodeURIComponent(character)));
}
