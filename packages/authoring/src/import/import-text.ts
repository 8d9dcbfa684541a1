import {
  fileDiagnostic,
  type LocatedDiagnostic,
  locateDiagnostic,
  parseRuleText,
} from "../source/rule-text.ts";
import { type ImportedRules, type ImportOptions, importRules } from "./import-rules.ts";

/** As `importRules`, from the text of a file, with the line and column of each diagnostic. */
export function importRuleText(
  text: string,
  { file, ...options }: ImportOptions & { file?: string } = {},
): ImportedRules<LocatedDiagnostic> {
  const { rules: parts, diagnostics: faults } = parseRuleText(text, file);
  if (faults.length > 0) return { rules: [], diagnostics: faults, valid: false };

  // The parser gives the members of a list one by one, each with paths of its own.
  const isList = parts.length !== 1;
  const imported = importRules(isList ? parts.map(({ document }) => document) : parts[0]?.document, options);
  const diagnostics = imported.diagnostics.map((diagnostic): LocatedDiagnostic => {
    const [, index = "0", path = diagnostic.path] = (isList && /^\/(\d+)(.*)$/s.exec(diagnostic.path)) || [];
    const part = parts[Number(index)];
    return part
      ? { ...locateDiagnostic(part, { ...diagnostic, path }), path: diagnostic.path }
      : fileDiagnostic(file, diagnostic);
  });
  return { ...imported, diagnostics: diagnostics.sort((a, b) => a.from - b.from) };
}
