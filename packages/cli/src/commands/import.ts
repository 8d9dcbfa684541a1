import { basename, extname } from "node:path";
import type { Command } from "commander";

interface ImportFlags {
  id?: string;
  keyBy?: string[];
  partial?: boolean;
}

const EXAMPLES = `
Reads both JSON dialects of dynamic Flink CEP, and json-rules-engine. The format is found from the content.

Examples:
  weir import flink-rule.json --key-by userId > rules/fraud.json
  weir import json-rules-engine-rules.json > rules/pricing.json

Exits with 1 if any part cannot be converted.`;

export function define(command: Command): void {
  command
    .description("Convert rules of other engines, and print them as Weir rules.")
    .argument("<file>", "one rule or a list of them; - for standard input")
    .option("--id <id>", "the id of rules that have no name (default: the file's name)")
    .option(
      "--key-by <field>",
      "the key that the Flink job used; repeat it for several",
      (field, fields: string[] = []) => [...fields, field],
    )
    .option("--partial", "print the rules that were converted even if others were not")
    .addHelpText("after", EXAMPLES)
    .action(convert);
}

async function convert(file: string, { id, keyBy, partial }: ImportFlags): Promise<void> {
  const { counted, importRuleText, isError, renderDiagnostics } = await import("@weir/authoring");
  const { readText } = await import("@weir/authoring/node");
  const { hasColor } = await import("../authoring/output.ts");

  const text = await readText(file).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`Cannot read ${file}: ${/^E[A-Z]+: ([^,]+),/.exec(error.message)?.[1] ?? error.message}`);
  });
  const { rules, diagnostics, valid } = importRuleText(text, {
    file,
    id: id ?? (file === "-" ? undefined : basename(file, extname(file))),
    keyBy: keyBy?.length === 1 ? keyBy[0] : keyBy,
  });
  if (diagnostics.length > 0)
    process.stderr.write(`${renderDiagnostics(diagnostics, { color: hasColor(process.stderr) })}\n`);
  // Without being asked, a set with a rule missing is never printed: it would pass for the whole.
  if (valid || (partial && rules.length > 0))
    process.stdout.write(`${terminalSafeJson(rules.length === 1 ? rules[0] : rules)}\n`);
  if (!valid) throw new Error(`The import has ${counted(diagnostics.filter(isError).length, "error")}.`);
}

/** `JSON.stringify` escapes the first range of control characters, but not the second. */
function terminalSafeJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(
    /[\u007f-\u009f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}
