import { expect, test } from "vitest";
import { deriveFormat } from "../src/document/file.ts";

const HEADER = `// Generated from the zod schemas in document/. To update it: npx vitest run packages/rule-schema/test/format --update
// biome-ignore-all format: a line for each property
import type { Shape } from "./shape.ts";
`;

/** Opens the file, its definitions and their properties. Everything below stands on one line. */
function print(value, depth = 0, key = "") {
  const opens = depth < 3 || (depth === 3 && key === "properties");
  if (!opens || typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const indent = "  ".repeat(depth);
  const lines = Object.entries(value).map(
    ([name, member]) => `${indent}  ${JSON.stringify(name)}: ${print(member, depth + 1, name)},\n`,
  );
  return `{\n${lines.join("")}${indent}}`;
}

test("the format that the checks read is the one that the zod schemas give", async () => {
  const format = JSON.parse(JSON.stringify(deriveFormat()));
  await expect(`${HEADER}\nexport const FORMAT: Shape = ${print(format)};\n`).toMatchFileSnapshot(
    "../src/format/generated.ts",
  );
});
