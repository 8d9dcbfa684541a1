import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { causeOf } from "@weir/authoring/node";
import { terminalSafe } from "@weir/events";
import { ruleJsonSchema } from "@weir/rule-schema";
import { print } from "./output.ts";
import { STARTER_EVENTS, STARTER_RULE_ID, starterRule } from "./starter.ts";

const INSTALLED_SCHEMA = "node_modules/weir-cep/dist/rule.schema.json";

export function init(folder: string): void {
  const installed = findInstalledSchema(resolve(folder));
  // Outside `rules/`, since every JSON file in there is read as a rule.
  const schema = installed ?? resolve(folder, "rule.schema.json");
  const schemaPath = relative(resolve(folder, "rules"), schema).replaceAll(sep, "/");

  writeUnlessPresent(join(folder, "rules", `${STARTER_RULE_ID}.json`), starterRule(schemaPath));
  writeUnlessPresent(join(folder, "events.ndjson"), STARTER_EVENTS);
  if (installed === undefined)
    writeUnlessPresent(join(folder, "rule.schema.json"), `${JSON.stringify(ruleJsonSchema(), null, 2)}\n`);

  const weir = commandName(installed !== undefined);
  const place = resolve(folder) === process.cwd() ? "" : `, in ${terminalSafe(folder)}`;
  print(`
Next${place}:
  ${weir} run rules --events events.ndjson               # find the matches
  ${weir} test rules                                     # run the rule's tests
  ${weir} explain rules --events events.ndjson --key u2  # see why u2 did not match
`);
}

/** The installed schema is preferred to a copy, since it follows upgrades. */
function findInstalledSchema(folder: string): string | undefined {
  const path = join(folder, INSTALLED_SCHEMA);
  if (existsSync(path)) return path;
  return dirname(folder) === folder ? undefined : findInstalledSchema(dirname(folder));
}

/** Without an installed package, `npx weir` would fetch another package of that name. */
function commandName(isInstalled: boolean): string {
  if (isInstalled) return "npx weir";
  return process.env.npm_command === "exec" ? "npx weir-cep" : "weir";
}

function writeUnlessPresent(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { flag: "wx" });
    print(`Wrote ${terminalSafe(path)}\n`);
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") print(`Kept ${terminalSafe(path)}, which already exists\n`);
    else {
      const reason = code === "EEXIST" ? `${dirname(path)} is not a folder` : causeOf(cause);
      throw new Error(`Cannot write ${path}: ${reason}.`, { cause });
    }
  }
}
