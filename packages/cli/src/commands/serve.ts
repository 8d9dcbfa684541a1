import { type Command, InvalidArgumentError, Option } from "commander";
import { addLimitFlags } from "../flags/limits.ts";
import { addRuleFlags } from "../flags/rules.ts";
import { addOutputBytesFlag, size } from "../flags/size.ts";
import { addIdleTimeoutFlag, addTimeFlags, duration } from "../flags/time.ts";
import { readEnvironment } from "../serve/environment.ts";
import type { ServeFlags } from "../serve/run-service.ts";

const HELP = `
Each flag can also come from the environment: --ingest-token from WEIR_INGEST_TOKEN, and so on. Prefer that
for tokens and passwords, since other users of the machine can see flags.

Examples:
  weir serve
  weir serve --db postgres://weir@db/weir --time-field ts --lateness 5s
  WEIR_TOKEN=$(openssl rand -hex 24) weir serve --host 0.0.0.0`;

export function define(command: Command): void {
  const choice = (flags: string, help: string, ...choices: string[]) =>
    new Option(flags, help).choices(choices);
  command
    .description("Run the stored rules as an HTTP service, with a web console.")
    .option("--db <url>", "the rules: a SQLite file, postgres://… or mysql://… (default: weir.db)")
    .option("--state-db <url>", "where the log, checkpoints and results go (default: --db)")
    .option("--name <name>", "tells apart services that share a database (default: default)")
    .option("--standby", "if another process runs this service, wait and take over when it ends")
    .optionsGroup("Network:")
    .option("--host <address>", "address to listen on; beyond loopback it needs --token (default: 127.0.0.1)")
    .option("--port <number>", "port to listen on; 0 picks a free one (default: 8080)", port)
    .option("--token <token>", "token that allows everything")
    .option("--ingest-token <token>", "token that only allows sending events")
    .option("--read-token <token>", "token that only allows reading")
    .option("--allow-host <name>", "a name that clients use for this service, repeatable", collect)
    .option("--allow-origin <origin>", "another site whose pages may call it, repeatable", collect)
    .option("--max-body-size <size>", "largest request, after decompression (default: 10MB)", size)
    .optionsGroup("Time:");
  addIdleTimeoutFlag(addTimeFlags(command))
    .option("--max-ahead <duration>", "refuse events dated further ahead than this (default: 5m)", duration)
    .option("--catch-up <duration>", "the longest that senders get after downtime (default: 10s)", duration)
    .optionsGroup("Results and storage:")
    .option("--webhook <url>", "post every result to this URL, repeatable", collect)
    .option("--webhook-secret <secret>", "signs the requests of webhooks")
    .option("--webhook-previous-secret <secret>", "signs them too, while receivers change over from it")
    .option("--webhooks <file>", "a JSON file of webhooks, each with its own secret and filters")
    .option("--retention <duration>", "how long results are kept (default: 7d)", duration)
    .option("--retention-size <size>", "how much of them is kept (default: 1GB)", size)
    .option("--key-retention <duration>", "how long an Idempotency-Key is remembered (default: 1d)", duration)
    .option("--checkpoint-interval <duration>", "the longest between two checkpoints (default: 1m)", duration)
    .optionsGroup("Other:");
  addOutputBytesFlag(addLimitFlags(addRuleFlags(command)))
    .addOption(
      choice("--log-level <level>", "least level logged (default: info)", "debug", "info", "warn", "error"),
    )
    .addOption(choice("--log-format <format>", "(default: text on a terminal, else json)", "text", "json"))
    .addHelpText("after", HELP)
    .action(async () => {
      readEnvironment(command, process.env);
      await (await import("../serve/run-service.ts")).runService(command.opts<ServeFlags>());
    });
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}
