// Writes the JSON Schema that ships in a package, from the build that ships with it.
import { writeFileSync } from "node:fs";

const dist = new URL(`../${process.argv[2] ?? "dist"}/`, import.meta.url);
const { ruleJsonSchema } = await import(new URL("index.js", dist));
writeFileSync(new URL("rule.schema.json", dist), `${JSON.stringify(ruleJsonSchema(), null, 2)}\n`);
