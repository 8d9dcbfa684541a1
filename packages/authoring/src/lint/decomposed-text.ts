import { children, type Expression, spanOf } from "@weir/conditions";
import { brief } from "../report/wording.ts";
import { type Finding, type LintSubject, stepAt } from "./subject.ts";

const COMBINING_ACCENT = /\p{L}[\u0300-\u036F\u3099\u309A]/u;

/** Text pasted from a PDF or a macOS file name may hold "é" as two characters, which equal no typed "é". */
export function decomposedText(subject: LintSubject): Finding[] {
  const findings: Finding[] = [];
  const visit = (node: Expression, path: string): void => {
    const texts = node.kind === "literal" ? [node.value] : "path" in node ? node.path : [];
    for (const text of texts) {
      if (typeof text !== "string" || !COMBINING_ACCENT.test(text) || text === text.normalize()) continue;
      findings.push({
        code: "decomposed-text",
        message: `${brief(text, 40)} has its accents as separate characters (Unicode NFD), so it differs from the same text as typed.`,
        fix: `Write ${brief(text.normalize(), 40)}, unless your events are decomposed too.`,
        path,
        ...spanOf(node),
        step: stepAt(path, subject),
      });
    }
    for (const child of children(node)) visit(child, path);
  };
  subject.expressions.forEach(visit);
  return findings;
}
