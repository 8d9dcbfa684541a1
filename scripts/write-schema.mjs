// Writes the JSON Schema that ships in the package, from the build that ships with it.
import { writeFileSync } from "node:fs";
import { ruleJsonSchema } from "../dist/index.js";

const file = new URL("../dist/rule.schema.json", import.meta.url);
writeFileSync(file, `${JSON.stringify(ruleJsonSchema(), null, 2)}\n`);
