import { basename, extname } from "node:path";
import { counted, importRuleText, isError, renderDiagnostics } from "@weir/authoring";
import { causeOf, readText } from "@weir/authoring/node";
import { hasColor, printJson } from "./output.ts";

export interface ImportFlags {
  id?: string;
  keyBy?: string[];
  partial?: boolean;
}

export async function convert(file: string, { id, keyBy, partial }: ImportFlags): Promise<void> {
  const text = await readText(file).catch((error: unknown) => {
    throw new Error(`Cannot read ${file}: ${causeOf(error)}`);
  });
  const { rules, diagnostics, valid } = importRuleText(text, {
    file,
    id: id ?? (file === "-" ? undefined : basename(file, extname(file))),
    keyBy: keyBy?.length === 1 ? keyBy[0] : keyBy,
  });
  if (diagnostics.length > 0)
    process.stderr.write(`${renderDiagnostics(diagnostics, { color: hasColor(process.stderr) })}\n`);
  // Without being asked, a set with a rule missing is never printed: it would pass for the whole.
  if (valid || (partial && rules.length > 0)) printJson(rules.length === 1 ? rules[0] : rules);
  if (!valid) throw new Error(`The import has ${counted(diagnostics.filter(isError).length, "error")}.`);
}
