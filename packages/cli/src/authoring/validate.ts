import { isAbsolute, relative, resolve, sep } from "node:path";
import {
  counted,
  isError,
  type LocatedDiagnostic,
  renderDiagnostics,
  toGithubAnnotations,
  toSarif,
} from "@weir/authoring";
import { documentKind } from "@weir/rule-schema";
import { EXIT_FAILED } from "../failure.ts";
import type { RuleFlags } from "../flags/rules.ts";
import { importEventSchema, readRules } from "./load-rules.ts";
import { hasColor, print, printJson } from "./output.ts";

export interface ValidateFlags extends RuleFlags {
  format: "text" | "json" | "github" | "sarif";
  strict?: boolean;
  watch?: boolean;
}

export async function validate(patterns: string[], flags: ValidateFlags, version?: string): Promise<void> {
  const eventSchema = await importEventSchema(flags);
  const { rules, files, diagnostics } = await readRules(patterns, flags, { eventSchema });
  const errors = diagnostics.filter(isError).length;
  const warnings = diagnostics.length - errors;
  const valid = errors === 0 && !(flags.strict && warnings > 0);
  if (!valid) process.exitCode = EXIT_FAILED;

  const found =
    diagnostics.length === 0 ? "no faults" : `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  const strictness = errors === 0 && !valid ? " (which --strict does not allow)" : "";
  const kinds = rules.map(({ document }) => documentKind(document));
  const countOf = (kind: string) => kinds.filter((other) => other === kind).length;
  const shared = ["list", "condition"].filter(countOf).map((kind) => `, ${counted(countOf(kind), kind)}`);
  const summary = `Checked ${counted(countOf("rule"), "rule")}${shared.join("")} in ${counted(files.length, "file")}: ${found}${strictness}.\n`;

  if (flags.format === "sarif") printJson(toSarif(diagnostics.map(inRepository), { version }));
  else if (flags.format === "github") print(toGithubAnnotations(diagnostics.map(inRepository)) + summary);
  else if (flags.format === "json") {
    const plain = diagnostics.map(({ excerpt: _excerpt, from: _from, to: _to, ...diagnostic }) => diagnostic);
    printJson({ valid, rules: countOf("rule"), files: files.length, errors, warnings, diagnostics: plain });
  } else {
    const text = renderDiagnostics(diagnostics, { color: hasColor(process.stdout) });
    print(text ? `${text}\n${summary}` : summary);
  }
}

/** Code hosts find a file only by its path from the repository's root, with forward slashes. */
function inRepository(diagnostic: LocatedDiagnostic): LocatedDiagnostic {
  const absolute = resolve(diagnostic.file ?? "");
  const within = [process.env.GITHUB_WORKSPACE || ".", "."]
    .map((root) => relative(root, absolute))
    .find((path) => path.split(sep)[0] !== ".." && !isAbsolute(path));
  return { ...diagnostic, file: (within ?? absolute).replaceAll(sep, "/") || "." };
}
