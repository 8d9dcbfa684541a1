import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

test("the types of rules and of the builder hold under the compiler", () => {
  const here = (path) => fileURLToPath(new URL(path, import.meta.url));
  const { config } = ts.readConfigFile(here("../../../tsconfig.base.json"), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson({ ...config.compilerOptions, types: [] }, here("."));
  const program = ts.createProgram([here("typed-usage.ts")], options);
  const usage = program.getSourceFile(here("typed-usage.ts"));
  const faults = ts.getPreEmitDiagnostics(program, usage).map(({ start, messageText }) => {
    const { line } = usage.getLineAndCharacterOfPosition(start ?? 0);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  expect(faults).toEqual([]);
});
