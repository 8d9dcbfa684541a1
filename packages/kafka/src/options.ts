import type { HostFunctions } from "@weir/conditions";
import type { EventTimeOptions, Limits } from "@weir/engine";
import { DEFAULT_READ_LIMITS, type ReadLimits } from "@weir/events";
import { type Duration, parseDuration } from "@weir/rule-schema";
import type { Watcher, WatchOptions } from "@weir/store";
import type { ConnectionOptions } from "./client/client.ts";
import type { RegistryOptions } from "./records/schema-registry.ts";

/** A rule store is one. */
export interface RuleSource {
  watch(options: WatchOptions & { listChanges?: boolean }): Promise<Watcher>;
}

export interface LogEntry {
  level: "info" | "warn" | "error";
  message: string;
  topic?: string;
  partition?: number;
}

export type KeyFormat = "text" | "json" | "integer";

export interface WorkerOptions extends ConnectionOptions, EventTimeOptions {
  /** The consumer group. It also names the topics that the worker creates. */
  group: string;
  /** The topic of events, or several, which rules then see as one stream in time order. */
  topic: string | readonly string[];
  resultsTopic: string;
  /** Default `GROUP-dead-letters`. Created if it is missing. */
  deadLetterTopic?: string;
  /** Rule documents, or a source to follow. */
  rules: readonly unknown[] | RuleSource;
  functions?: HostFunctions;
  /**
   * The field whose value is each record's key. Without it, or with several topics, every rule that keeps
   * state is repartitioned.
   */
  partitionBy?: string;
  /** How the producers write that value as a key. Default `text`. */
  keyFormat?: KeyFormat;
  /** The URL of a registry with Confluent's API, from which Avro schemas are fetched. */
  schemaRegistry?: string | RegistryOptions;
  /** Gives each event a field of this name, with its record's topic, partition, offset, timestamp, key and headers. */
  recordField?: string;
  /** Where a group that has neither state nor offsets begins. Default `earliest`. */
  startFrom?: "earliest" | "latest";
  /** Takes an event's time from the record's timestamp. */
  recordTime?: boolean;
  /** Times each event as it is read. */
  processingTime?: boolean;
  lateness?: Duration;
  tieBreaker?: string;
  /** By default it follows how the senders batch. */
  idleTimeout?: Duration | "off";
  /** How far ahead of the clock an event may be dated, and wait for it. Default five minutes. */
  maxAhead?: Duration;
  /** Sets a watermark that is ahead of the clock back to the clock. */
  resetWatermark?: boolean;
  limits?: Partial<Limits & ReadLimits>;
  /** How many bytes of events the results of one moment may repeat. Default 32 MB. */
  outputBytes?: number;
  /** The time between a partition's transactions. Default 100 ms. */
  commitInterval?: Duration;
  /** How long the group waits for a silent worker. Default 20 seconds. */
  sessionTimeout?: Duration;
  /** How long a starting worker waits for a broker. Default 10 seconds. */
  connectTimeout?: Duration;
  /** Of the topics that the worker creates. By default the cluster's. */
  replicationFactor?: number;
  /** Serves `/healthz` and `/metrics` on this port; 0 takes a free one. */
  port?: number;
  /** Default `127.0.0.1`. */
  host?: string;
  /** By default, one line of JSON on standard error. */
  log?(entry: LogEntry): void;
}

/** What decides an engine's results besides its rules. It is stored with the state. */
export interface EngineSettings extends EventTimeOptions {
  lateness: number;
  tieBreaker?: string;
  limits: Partial<Limits>;
  outputBytes?: number;
}

export type Settings = ReturnType<typeof settingsFrom>;

/** Options that cannot work, whatever the cluster. */
export class WorkerOptionsError extends TypeError {
  override name = "WorkerOptionsError";
}

const TOPIC_NAME = /^[\w.-]{1,249}$/;
const GROUP_NAME = /^[\w.-]{1,200}$/;
const BROKER_ADDRESS = /^[^\s:/]+:(\d{1,5})$/;

function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new WorkerOptionsError(message);
}

function milliseconds(name: string, value: Duration): number {
  const parsed = value === Infinity ? value : parseDuration(value);
  demand(parsed !== undefined, `${name} must be a duration such as "500ms" or "30s", not ${String(value)}.`);
  return parsed;
}

function logToStandardError(entry: LogEntry): void {
  process.stderr.write(`${JSON.stringify({ time: new Date().toISOString(), ...entry })}\n`);
}

function topicNames({ group, topic, resultsTopic, deadLetterTopic }: WorkerOptions) {
  const allowed = 'letters, digits, ".", "_" and "-"';
  demand(GROUP_NAME.test(group ?? ""), `The group names topics, so it must be 1 to 200 ${allowed}.`);
  const inputs = [...new Set([topic].flat())];
  demand(inputs.length > 0, "Name at least one topic.");
  const others = {
    results: resultsTopic,
    deadLetters: deadLetterTopic ?? `${group}-dead-letters`,
    state: `${group}-weir-state`,
    repartition: `${group}-weir-repartition`,
  };
  const all = [...inputs, ...Object.values(others)];
  for (const name of all) {
    demand(TOPIC_NAME.test(name ?? ""), `${JSON.stringify(name)} is no topic name: use ${allowed}.`);
    demand(all.indexOf(name) === all.lastIndexOf(name), `The topic "${name}" cannot serve two purposes.`);
  }
  return { inputs, ...others };
}

function demandWebAddress(what: string, text: unknown): URL {
  const url = URL.canParse(text as string) ? new URL(text as string) : undefined;
  // The text is not quoted, since it may hold a password.
  demand(
    url && /^https?:$/.test(url.protocol),
    `${what} must be a URL that begins with http:// or https://.`,
  );
  return url;
}

function registryOptions({ schemaRegistry }: WorkerOptions): RegistryOptions | undefined {
  const registry = typeof schemaRegistry === "string" ? { url: schemaRegistry } : schemaRegistry;
  if (!registry) return undefined;
  const { username, password } = demandWebAddress("The schema registry", registry.url);
  demand(
    !/%(?![\da-f]{2})/i.test(username + password),
    'In the URL of the schema registry, write "%" as "%25".',
  );
  return registry;
}

function checkOAuth({ sasl }: WorkerOptions): void {
  if (sasl?.mechanism !== "oauthbearer") return;
  if ("tokenUrl" in sasl) {
    const { username } = demandWebAddress("The token endpoint", sasl.tokenUrl);
    demand(!username, "The URL of the token endpoint must not hold a user or password.");
    demand(sasl.clientId && sasl.clientSecret, "sasl.tokenUrl needs a clientId and a clientSecret.");
  } else demand(typeof sasl.tokenProvider === "function", "OAUTHBEARER needs a tokenUrl or a tokenProvider.");
  for (const [name, value] of Object.entries(sasl.extensions ?? {})) {
    const isValid = /^[A-Za-z]+$/.test(name) && name !== "auth" && /^[\x20-\x7e]+$/.test(value);
    demand(
      isValid,
      `The SASL extension "${name}" needs a name of letters but "auth", and a value in plain ASCII.`,
    );
  }
}

export function settingsFrom(options: WorkerOptions) {
  const { brokers, group, functions, recordField, recordTime, processingTime, replicationFactor } = options;
  const { keyFormat = "text", startFrom = "earliest", idleTimeout, limits = {} } = options;
  const { timeField, timeUnit, timeFormat, timeZone, timeYear, tieBreaker, outputBytes } = options;
  demand(Array.isArray(brokers) && brokers.length > 0, "Name at least one broker, as host:port.");
  for (const broker of brokers) {
    const port = Number(BROKER_ADDRESS.exec(broker)?.[1]);
    demand(port > 0 && port < 2 ** 16, `A broker is given as host:port, not as ${JSON.stringify(broker)}.`);
  }
  demand(options.rules, "Give the rules, or a store of them.");
  demand(["text", "json", "integer"].includes(keyFormat), "keyFormat must be text, json or integer.");
  demand(["earliest", "latest"].includes(startFrom), "startFrom must be earliest or latest.");
  demand(!(recordTime && processingTime), "Time comes from the record or from the clock, not from both.");
  demand(tieBreaker === undefined || typeof tieBreaker === "string", "tieBreaker must name a field.");
  demand(
    recordField === undefined || /^[A-Za-z_]\w*$/.test(recordField),
    'The record field needs a name of letters, digits and "_", such as kafka.',
  );
  demand(
    outputBytes === undefined || (outputBytes > 0 && outputBytes < Infinity),
    "outputBytes must be a number above zero.",
  );
  checkOAuth(options);
  const topics = topicNames(options);
  const { eventSize = DEFAULT_READ_LIMITS.eventSize, eventDepth = DEFAULT_READ_LIMITS.eventDepth } = limits;
  const engineLimits = Object.fromEntries(
    Object.entries(limits).filter(([name]) => !(name in DEFAULT_READ_LIMITS)),
  );
  for (const [name, limit] of Object.entries(limits)) {
    demand(limit === undefined || Number.isFinite(limit), `limits.${name} must be a finite number.`);
  }
  const lateness = milliseconds("lateness", options.lateness ?? 0);
  demand(lateness < Infinity, "lateness must be finite.");
  const time = { timeField, timeUnit, timeFormat, timeZone, timeYear };
  const engine: EngineSettings = {
    ...time,
    lateness,
    tieBreaker,
    limits: engineLimits,
    outputBytes,
  };
  return {
    group,
    topics,
    engine,
    functions,
    // Two topics put one key in different partitions, so the field would promise nothing.
    partitionBy: topics.inputs.length === 1 ? options.partitionBy : undefined,
    keyFormat,
    schemaRegistry: registryOptions(options),
    recordField,
    resetWatermark: options.resetWatermark === true,
    startFrom,
    replicationFactor,
    eventSize,
    eventDepth,
    timeSource: recordTime ? "record" : processingTime ? "clock" : "field",
    idleTimeout:
      idleTimeout === "off"
        ? Infinity
        : idleTimeout === undefined
          ? undefined
          : milliseconds("idleTimeout", idleTimeout),
    maxAhead: milliseconds("maxAhead", options.maxAhead ?? "5m"),
    commitInterval: milliseconds("commitInterval", options.commitInterval ?? 100),
    sessionTimeout: milliseconds("sessionTimeout", options.sessionTimeout ?? "20s"),
    connectTimeout: milliseconds("connectTimeout", options.connectTimeout ?? "10s"),
    log: options.log ?? logToStandardError,
  } as const;
}
