import { type Command, InvalidArgumentError, Option } from "commander";
import { columns, delimiter, encoding } from "../flags/input.ts";
import { addRuleFlags } from "../flags/rules.ts";

const EXAMPLES = `
Examples:
  weir rules push rules/ --prune --note "Raise the threshold"
  weir rules push customers.csv --list trusted-users --column user
  weir rules history unpaid-orders --db postgres://weir@db.example.com/weir
  weir rules rollback unpaid-orders 3`;

const actions = () => import("../store/actions.ts");

export function define(command: Command): void {
  addRuleFlags(command)
    .description("Keep rules, with their history, in SQLite, PostgreSQL or MySQL.")
    .addOption(
      new Option("--db <url>", "a SQLite file, postgres://… or mysql://…").env("WEIR_DB").default("weir.db"),
    )
    .configureHelp({ showGlobalOptions: true })
    .addHelpText("afterAll", EXAMPLES);

  addWriteFlags(command.command("push"))
    .description("Validate and test rule files, and store all of them or none.")
    .argument(
      "<rules...>",
      "rule files, folders or globs; a .txt or .csv file is a list, named after the file",
    )
    .option("--list <id>", "take the one file, or - for standard input, as the list of this id")
    .option("--column <name>", "the column of a CSV file that holds the list's items")
    .option("--columns <names>", "names of the columns of a file with no header", columns)
    .option("--delimiter <text>", 'overrule the delimiter found, such as ";" or tab', delimiter)
    .option("--short-rows", "let rows leave out empty cells at their end")
    .option("--skip-lines <count>", "pass over this many lines at the start of a list's file", wholeNumber(0))
    .option("--encoding <name>", "overrule the encoding found for a list's file", encoding)
    .addOption(
      new Option("--prune", "remove the stored rules that are not among them").conflicts("expectVersion"),
    )
    .addOption(
      new Option("--dry-run", "show what would change, and write nothing").conflicts("expectVersion"),
    )
    .action(async (patterns, _, self) => (await actions()).push(patterns, self.optsWithGlobals()));

  addWriteFlags(command.command("items"))
    .description("Add items to a stored list, and remove others.")
    .argument("<id>", "the list's id")
    .option("--add <items...>", "items to add")
    .option("--remove <items...>", "items to remove")
    .action(async (id, _, self) => (await actions()).changeList(id, self.optsWithGlobals()));

  command
    .command("pull")
    .description("Print the stored rules as a JSON array, or write them into a folder.")
    .argument("[folder]", "a rule that it holds already is updated in its file; the others get a file each")
    .action(async (folder, _, self) => (await actions()).pull(folder, self.optsWithGlobals()));

  addFormatFlag(command.command("list"))
    .description("List the stored rules, and say which are invalid.")
    .action(async (_, self) => (await actions()).list(self.optsWithGlobals()));

  addFormatFlag(command.command("history"))
    .description("Show a rule's versions, newest first, with what each changed.")
    .argument("<id>", "the rule's id")
    .option("--last <count>", "show only this many versions", wholeNumber(1))
    .action(async (id, _, self) => (await actions()).history(id, self.optsWithGlobals()));

  addWriteFlags(command.command("rollback"))
    .description("Store an earlier version of a rule as a new version.")
    .argument("<id>", "the rule's id")
    .argument("<version>", "the version to go back to, as history shows it", wholeNumber(1))
    .action(async (id, version, _, self) => (await actions()).rollback(id, version, self.optsWithGlobals()));

  addWriteFlags(command.command("remove"))
    .description("Remove a rule. Its history stays, and rollback brings it back.")
    .argument("<id>", "the rule's id")
    .action(async (id, _, self) => (await actions()).remove(id, self.optsWithGlobals()));
}

function addFormatFlag(command: Command): Command {
  return command.addOption(
    new Option("--format <format>", "how to print").choices(["text", "json"]).default("text"),
  );
}

function addWriteFlags(command: Command): Command {
  return addFormatFlag(command)
    .addOption(new Option("--author <name>", "for the history (default: your user name)").env("WEIR_AUTHOR"))
    .option("--note <text>", "why, for the history")
    .option("--drain", "let the old version finish the partial matches that it has")
    .option(
      "--expect-version <version>",
      "refuse unless the rule is at this version; 0 for a new rule",
      wholeNumber(0),
    );
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,16}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}
