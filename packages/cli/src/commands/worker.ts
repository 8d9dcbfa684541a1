import { type Command, InvalidArgumentError, Option } from "commander";
import { addLimitFlags } from "../flags/limits.ts";
import { addRuleFlags } from "../flags/rules.ts";
import { addOutputBytesFlag } from "../flags/size.ts";
import { addIdleTimeoutFlag, addTimeFlags, duration } from "../flags/time.ts";
import type { WorkerFlags } from "../worker/run-worker.ts";

const EXAMPLES = `
Examples:
  weir worker rules/ --brokers kafka-1:9092,kafka-2:9092 --group fraud \\
    --topic payments --partition-by userId --results-topic alerts

  weir worker rules/ --brokers kafka:9092 --group shop --topic orders --topic payments \\
    --record-field kafka --schema-registry http://registry:8081 --results-topic alerts

  WEIR_SASL_PASSWORD=… weir worker --db postgres://db/weir --brokers kafka:9093 --tls \\
    --sasl-mechanism scram-sha-512 --sasl-username weir \\
    --group fraud --topic payments --partition-by userId --results-topic alerts --port 9464

Start more copies with the same flags to share the partitions. Read the results with
isolation.level=read_committed.`;

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const addNames = (text: string, earlier: string[] = []) => [
  ...earlier,
  ...text.split(",").map((name) => name.trim()),
];

function addExtension(text: string, earlier: Record<string, string> = {}) {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name || !value) throw new InvalidArgumentError("Give it as name=value.");
  return { ...earlier, [name]: value };
}

const choice = (flags: string, help: string, ...choices: string[]) =>
  new Option(flags, help).choices(choices);

export function define(command: Command): void {
  command
    .description("Run rules over Kafka topics, as a member of a consumer group.")
    .argument("[rules...]", "rule files, folders or globs; changes are picked up while running")
    .option("--db <url>", "take the rules from this store instead: a SQLite file, postgres://… or mysql://…");
  addOutputBytesFlag(addLimitFlags(addRuleFlags(command)));

  command
    .optionsGroup("Topics:")
    .requiredOption("--brokers <list>", "host:port of one or more brokers, with commas between")
    .requiredOption("--group <name>", "the consumer group; it also names the topics that the worker creates")
    .requiredOption("--topic <name>", "a topic of events; repeat it, or use commas, for several", addNames)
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

  command
    .optionsGroup("Records:")
    .option("--schema-registry <url>", "read Avro, with schemas from this registry")
    .addOption(
      new Option(
        "--schema-registry-username <name>",
        "its user; the password comes from WEIR_SCHEMA_REGISTRY_PASSWORD",
      ).env("WEIR_SCHEMA_REGISTRY_USERNAME"),
    )
    .option(
      "--record-field <name>",
      "give each event a field with its record's topic, key, headers and offset",
    );

  addIdleTimeoutFlag(addTimeFlags(command.optionsGroup("Time:")))
    .option("--record-time", "take each event's time from its record's timestamp")
    .option(
      "--max-ahead <duration>",
      "how far ahead of the clock an event may be dated (default: 5m)",
      duration,
    )
    .option("--reset-watermark", "set a watermark that is ahead of the clock back");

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
        "oauthbearer",
      ),
    )
    .addOption(
      new Option("--sasl-username <name>", "sign in as this user, or OAuth client").env("WEIR_SASL_USERNAME"),
    )
    .option(
      "--sasl-password-file <file>",
      "file of the password or client secret (default: the variable WEIR_SASL_PASSWORD)",
    )
    .option("--sasl-token-url <url>", "get OAuth tokens from this endpoint, with client credentials")
    .option("--sasl-scope <scope>", "the scope to ask that endpoint for")
    .option("--sasl-token-provider <module>", "get OAuth tokens from this module's default export instead")
    .option("--sasl-extension <name=value>", "send this beside the token; repeatable", addExtension);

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
