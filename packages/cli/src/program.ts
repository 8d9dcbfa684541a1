import { Command, CommanderError } from "commander";
import { EXIT_USAGE, reportFailure } from "./failure.ts";

/** A command's module declares its flags, and imports what it runs only inside its action. */
interface CommandModule {
  define(command: Command): void;
}

const COMMANDS: ReadonlyMap<string, () => Promise<CommandModule>> = new Map<
  string,
  () => Promise<CommandModule>
>([
  ["init", () => import("./commands/init.ts")],
  ["run", () => import("./commands/run.ts")],
  ["validate", () => import("./commands/validate.ts")],
  ["test", () => import("./commands/test.ts")],
  ["explain", () => import("./commands/explain.ts")],
  ["diff", () => import("./commands/diff.ts")],
  ["graph", () => import("./commands/graph.ts")],
  ["schema", () => import("./commands/schema.ts")],
  ["import", () => import("./commands/import.ts")],
  ["rules", () => import("./commands/rules.ts")],
  ["serve", () => import("./commands/serve.ts")],
  ["worker", () => import("./commands/worker.ts")],
]);

export async function runProgram(args: string[], version: string): Promise<void> {
  // A reader that stops early, as `head` does, is no fault. A command that listens too deals with the rest.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && process.stdout.listenerCount("error") === 1) reportFailure(error);
  });

  const program = new Command("weir")
    .description("Find patterns in streams of events, with rules written as JSON.")
    .version(version)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();

  const wanted = COMMANDS.has(args[0] ?? "") ? args[0] : undefined;
  for (const [name, load] of COMMANDS) {
    if (wanted === undefined || name === wanted) (await load()).define(program.command(name));
  }

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
    else reportFailure(error);
  }
}
