import { CONDITION_CODES } from "@weir/conditions";
import { DIAGNOSTIC_CODES } from "@weir/rule-schema";
import { AUTHORING_CODES } from "../codes.ts";
import type { LocatedDiagnostic } from "../source/rule-text.ts";
import { fullMessage } from "./text.ts";

/** A SARIF 2.1.0 log, as code scanning tools take it. `version` is Weir's own. */
export function toSarif(
  diagnostics: readonly LocatedDiagnostic[],
  options: { version?: string } = {},
): object {
  const summaries = new Map(Object.entries({ ...CONDITION_CODES, ...DIAGNOSTIC_CODES, ...AUTHORING_CODES }));
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const errors = new Set(diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code));
  const rules = codes.map((id) => describeCode(id, summaries.get(id) ?? id, errors.has(id)));
  const results = diagnostics.map((diagnostic) => {
    const { code, severity, file = "rule.json", line, column, endColumn } = diagnostic;
    const region = { startLine: line, startColumn: column, endLine: line, endColumn };
    return {
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: severity,
      message: { text: plainText(fullMessage(diagnostic)) },
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file) }, region } }],
    };
  });
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "weir", ...options, rules } }, columnKind: "utf16CodeUnits", results }],
  };
}

/** GitHub's code scanning requires `shortDescription`, `fullDescription` and `help` of every SARIF rule. */
function describeCode(id: string, summary: string, isError: boolean): object {
  const effect = isError
    ? "This is an error, so `weir validate` fails until it is mended."
    : "This is a warning: the rule runs, but may not do what was meant.";
  const switchOff = isError ? "" : ` If the rule is right as it is, add "${id}" to its "ignoreWarnings".`;
  const help = `${summary} The alert's message says what to change.${switchOff} Weir's docs/diagnostics.md has an example of each code.`;
  return {
    id,
    shortDescription: { text: plainText(summary) },
    fullDescription: { text: plainText(`${summary} ${effect}`) },
    help: { text: plainText(help) },
    defaultConfiguration: { level: isError ? "error" : "warning" },
  };
}

/** SARIF reads `{0}` as a placeholder and `[text](target)` as a link, even in a plain message. */
function plainText(text: string): string {
  const withoutLinks = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return withoutLinks.replace(/[{}]/g, "$&$&");
}

function uriOf(file: string): string {
  const drive = /^[a-z]:(?=[\\/])/i.exec(file)?.[0];
  const segments = file.slice(drive?.length).split(drive ? /[\\/]/ : "/");
  const path = segments.map((segment) => encodeURIComponent(segment.replace(/\p{Cs}/gu, "\uFFFD"))).join("/");
  if (drive) return `file:///${drive}${path}`;
  return path.startsWith("/") ? `file://${path}` : path;
}
