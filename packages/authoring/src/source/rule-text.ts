import type { Diagnostic } from "@weir/rule-schema";
import { type Node, parseTree } from "jsonc-parser";
import { parseJsonc } from "./jsonc.ts";
import { Lines, type Position } from "./lines.ts";
import { findPlace, type Place } from "./locate.ts";

/** A diagnostic with its place in a file. One about a file as a whole stands at line 1, with no excerpt. */
export interface LocatedDiagnostic extends Diagnostic, Omit<Position, "excerpt"> {
  file?: string;
  excerpt?: Position["excerpt"];
}

/** A rule as a file holds it, not checked yet. */
export interface SourceRule<Document = unknown> {
  document: Document;
  file?: string;
  /** Finds a JSON pointer of this rule, or a span inside the string there, in the file. */
  locate(place: Place): Position;
}

export interface ParsedRuleText {
  rules: SourceRule[];
  /** Faults of the JSON itself. */
  diagnostics: LocatedDiagnostic[];
}

/** Reads the text of a rule file: one rule or an array of them, as JSON with comments and trailing commas. */
export function parseRuleText(text: string, file?: string): ParsedRuleText {
  const { json, value, lines, diagnostics } = readJsonc(text, file);
  if (value === undefined) return { rules: [], diagnostics };

  // Most files have no fault, so the tree of positions waits until one is asked for.
  let tree: Node | undefined;
  const rules = (Array.isArray(value) ? value : [value]).map(
    (document: unknown, index): SourceRule => ({
      document,
      file,
      locate(place) {
        tree ??= parseTree(json, [], { allowTrailingComma: true });
        const node = Array.isArray(value) ? tree?.children?.[index] : tree;
        return node ? lines.position(...findPlace(json, node, place)) : lines.position(0, 0);
      },
    }),
  );
  return { rules, diagnostics };
}

export function readJsonc(text: string, file: string | undefined) {
  // A space in place of the byte-order mark keeps every offset.
  const json = text.startsWith("\uFEFF") ? ` ${text.slice(1)}` : text;
  const { value, faults } = parseJsonc(json);
  const lines = new Lines(text);
  const diagnostics = faults.map(
    ({ from, to, ...fault }): LocatedDiagnostic => ({
      severity: "error",
      path: "",
      ...fault,
      file,
      ...lines.position(from, to),
    }),
  );
  return { json, value, lines, diagnostics };
}

export function locateDiagnostic(rule: SourceRule, diagnostic: Diagnostic): LocatedDiagnostic {
  return { ...diagnostic, file: rule.file, ...rule.locate(diagnostic) };
}

export function fileDiagnostic(
  file: string | undefined,
  fault: Pick<Diagnostic, "code" | "message" | "fix">,
): LocatedDiagnostic {
  return { severity: "error", path: "", ...fault, file, line: 1, column: 1, endColumn: 1, from: 0, to: 0 };
}
