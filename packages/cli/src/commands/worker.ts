import { type Command, InvalidArgumentError, Option } from "commander";
import { addLimitFlags } from "../flags/limits.ts";
import { addRuleFlags } from "../flags/rules.ts";
import { addIdleTimeoutFlag, addTimeFlags, duration } from "../flags/time.ts";
import type { WorkerFlags } from "../worker/run-worker.ts";

const EXAMPLES = `
Examples:
  weir worker rules/ --brokers kafka-1:9092,kafka-2:9092 --group fraud \\
    --topic payments --partition-by userId --results-topic alerts

  WEIR_SASL_PASSWORD=… weir worker --db postgres://db/weir --brokers kafka:9093 --tls \\
    --sasl-mechanism scram-sha-512 --sasl-username weir \\
    --group fraud --topic payments --partition-by userId --results-topic alerts --port 9464

Start more copies with the same flags to share the partitions. Read the results with
isolation.level=read_committed.`;

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const choice = (flags: string, help: string, ...choices: string[]) =>
  new Option(flags, help).choices(choices);

export function define(command: Command): void {
  command
    .description("Run rules over a Kafka topic, as a member of a consumer group.")
    .argument("[rules...]", "rule files, folders or globs; changes are picked up while running")
    .option("--db <url>", "take the rules from this store instead: a SQLite file, postgres://… or mysql://…");
  addLimitFlags(addRuleFlags(command));

  command
    .optionsGroup("Topics:")
    .requiredOption("--brokers <list>", "host:port of one or more brokers, with commas between")
    .requiredOption("--group <name>", "the consumer group; it also names the topics that the worker creates")
    .requiredOption("--topic <name>", "the topic of events, one JSON object a record")
    .requiredOption("--results-topic <name>", "the topic for results")
    .option("--dead-letter-topic <name>", "the topic for bad and late records (default: GROUP-dead-letters)")
    .option(
      "--partition-by <field>",
      "the field that is each record's key; rules keyed otherwise are repartitioned",
    )
    .addOption(
      choice("--key-format <format>", "how keys are written (default: text)", "text", "json", "integer"),
    )
    .addOption(
      choice("--start-from <end>", "where a new group begins (default: earliest)", "earliest", "latest"),
    )
    .option(
      "--replication-factor <n>",
      "of the topics created (default: the cluster's)",
      wholeNumber(1, 32767),
    );

  addIdleTimeoutFlag(addTimeFlags(command.optionsGroup("Time:")))
    .option("--record-time", "take each event's time from its record's timestamp")
    .option(
      "--max-ahead <duration>",
      "how far ahead of the clock an event may be dated (default: 5m)",
      duration,
    );

  command
    .optionsGroup("Security:")
    .option("--tls", "connect with TLS; implied by the three flags below")
    .option("--tls-ca <file>", "PEM file of the authorities to trust (default: Node's)")
    .option("--tls-cert <file>", "PEM file of this client's certificate")
    .option("--tls-key <file>", "PEM file of its key; a passphrase comes from WEIR_TLS_KEY_PASSPHRASE")
    .addOption(
      choice(
        "--sasl-mechanism <name>",
        "how to sign in (default: plain)",
        "plain",
        "scram-sha-256",
        "scram-sha-512",
      ),
    )
    .addOption(new Option("--sasl-username <name>", "sign in as this user").env("WEIR_SASL_USERNAME"))
    .option("--sasl-password-file <file>", "file of the password (default: the variable WEIR_SASL_PASSWORD)");

  command
    .optionsGroup("Operation:")
    .option(
      "--port <n>",
      "serve /healthz and /metrics on this port; 0 takes a free one",
      wholeNumber(0, 65535),
    )
    .option("--host <address>", "the address to serve them on (default: 127.0.0.1)")
    .option(
      "--commit-interval <duration>",
      "time between a partition's transactions (default: 100ms)",
      duration,
    )
    .option(
      "--session-timeout <duration>",
      "how long the group waits for a silent worker (default: 20s)",
      duration,
    )
    .option(
      "--connect-timeout <duration>",
      "how long to wait for a broker at the start (default: 10s)",
      duration,
    )
    .option("--client-id <name>", "the name that brokers know this client by (default: weir)")
    .addHelpText("after", EXAMPLES)
    .action(async (patterns: string[], flags: WorkerFlags) => {
      await (await import("../worker/run-worker.ts")).runWorker(patterns, flags);
    });
}
