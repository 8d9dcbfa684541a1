// All that users can program against, kept in api-report.txt so that no change to it goes unseen.
// After a change that breaks no program, rewrite the report with `npm test -- test/api.test.ts --update`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT, weir } from "./support/weir.ts";

const { exports: subpaths } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const entries = Object.entries(subpaths).flatMap(([subpath, { types, browser }]) => [
  ...(types ? [[join("weir-cep", subpath), join(ROOT, types)]] : []),
  ...(browser ? [[`${join("weir-cep", subpath)} in a browser`, join(ROOT, browser.types)]] : []),
]);

/** The compiler lists an inferred type's members in the order that it met them, which varies between builds. */
function inFixedOrder(statement) {
  const sorted = (nodes) => nodes.toSorted((a, b) => (wordsOf(a) < wordsOf(b) ? -1 : 1));
  const wordsOf = (node) =>
    (
      ts
        .getOriginalNode(node)
        .getText()
        .match(/[^\s;|]+/g) ?? []
    )
      .sort()
      .join();
  const transformer = (context) =>
    function visit(original) {
      const node = ts.visitEachChild(original, visit, context);
      if (ts.isUnionTypeNode(node)) return ts.factory.updateUnionTypeNode(node, sorted(node.types));
      return ts.isTypeLiteralNode(node) ? ts.factory.updateTypeLiteralNode(node, sorted(node.members)) : node;
    };
  return ts.transform(statement, [transformer]).transformed[0];
}

function libraryReport() {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = new Map();

  function collect(found) {
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    for (const node of symbol?.declarations ?? []) {
      const file = node.getSourceFile();
      const statement = ts.isVariableDeclaration(node) ? node.parent.parent : node;
      if (
        declarations.has(statement) ||
        statement.parent !== file ||
        !file.fileName.startsWith(join(ROOT, "dist"))
      )
        continue;
      // The bundler numbers names that two packages both use.
      const text = printer
        .printNode(ts.EmitHint.Unspecified, inFixedOrder(statement), file)
        .replace(/(?<=\w)\$\d+/g, "");
      declarations.set(statement, text.replace(/^ *private .*\n/gm, "").replace(/^declare /, ""));
      const visit = (child) =>
        void (ts.isIdentifier(child)
          ? collect(checker.getSymbolAtLocation(child))
          : child.forEachChild(visit));
      statement.forEachChild(visit);
    }
  }

  const lists = entries.map(([name, file]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    symbols.forEach(collect);
    return [`# ${name}`, ...symbols.map((symbol) => symbol.name).sort()].join("\n");
  });
  return [...lists, ["# Declarations", ...[...declarations.values()].sort()].join("\n")];
}

function commandReport(words = []) {
  const help = weir([...words, "--help"]).stdout;
  const flags = [...help.matchAll(/^ {2}((?:-\w, )?--[\w-]+(?: [<[]\S+)?)(?: {2}|$)/gm)].map(
    ([, flag]) => `  ${flag}`,
  );
  const listed = help.match(/^Commands:\n((?:.+\n)+)/m)?.[1] ?? "";
  const commands = [...listed.matchAll(/^ {2}(\w+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== "help");
  const usage = help.split("\n")[0].replace("Usage:", "#");
  return [[usage, ...flags].join("\n"), ...commands.flatMap((name) => commandReport([...words, name]))];
}

test("the public surface is the one in the report", async () => {
  await expect(`${[...libraryReport(), ...commandReport()].join("\n\n")}\n`).toMatchFileSnapshot(
    "api-report.txt",
  );
});
