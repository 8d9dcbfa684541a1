import { setMaxListeners } from "node:events";
import { type KafkaClient, type Lifetime, WorkerError } from "./client/client.ts";
import { createClient } from "./client/create-client.ts";
import { type Layout, missingTopic, partitioningOf } from "./layout.ts";
import { createMetrics } from "./metrics.ts";
import { type Settings, settingsFrom, type WorkerOptions } from "./options.ts";
import { prepareTopics } from "./prepare-topics.ts";
import { RuleBook } from "./rule-book.ts";
import { createInputs } from "./running/inputs.ts";
import { Member } from "./running/member.ts";
import { Reporter } from "./running/reporter.ts";
import { type Health, serveStatus } from "./status-server.ts";

export interface Worker {
  /** Resolves after `stop`. Rejects with a fault that no retry mends, once the worker has stopped for it. */
  readonly done: Promise<void>;
  /** Commits what has been read, leaves the group, and settles as `done` does. */
  stop(): Promise<void>;
  /** What `/healthz` answers. */
  health(): Health;
  /** What `/metrics` answers. */
  metrics(): Promise<string>;
  /** Ends a rule's quarantine in this worker's partitions. Returns whether it had one. */
  liftQuarantine(rule: string): boolean;
  /** Where those three are served, if `port` was given. */
  readonly url: string | undefined;
}

/** Within the 30 seconds that container hosts allow by default. */
const HAND_OVER_MS = 20_000;

async function inputPartitions(client: KafkaClient, options: WorkerOptions, settings: Settings) {
  const over = new AbortController();
  let cause = "It took too long.";
  const giveUp = () => {
    const security =
      options.tls || options.sasl ? "the TLS and SASL settings" : "whether it needs TLS or SASL";
    const message = `No Kafka broker answers at ${options.brokers.join(", ")}. Check the address, and ${security}.`;
    over.abort(new WorkerError(`${message} ${cause}`));
  };
  const timer = setTimeout(giveUp, settings.connectTimeout);
  const onRetry = ({ message }: Error) => {
    cause = message;
  };
  try {
    const topics = client.topics({ signal: over.signal, onRetry });
    const counts = new Map<string, number>();
    for (const topic of settings.topics.inputs) {
      const count = await topics.partitionCount(topic);
      if (count === undefined) throw missingTopic(topic);
      counts.set(topic, count);
    }
    return counts;
  } catch (error) {
    throw over.signal.reason ?? error;
  } finally {
    clearTimeout(timer);
    over.abort();
  }
}

async function prepareCluster(
  client: KafkaClient,
  settings: Settings,
  partitions: ReadonlyMap<string, number>,
  { onRetry }: Reporter,
) {
  const over = new AbortController();
  const lifetime: Lifetime = { signal: over.signal, onRetry };
  try {
    // A denied group is named before any topic is created.
    const [topic = ""] = settings.topics.inputs;
    await client.reader(lifetime).groupOffset(settings.group, { topic, partition: 0 });
    return await prepareTopics(client, lifetime, settings, partitions);
  } finally {
    over.abort();
  }
}

/** Resolves once the rules and topics are checked and the worker has begun to join its group. */
export async function startWorker(options: WorkerOptions): Promise<Worker> {
  const settings = settingsFrom(options);
  const rules = new RuleBook(settings);
  await rules.load(options.rules);
  try {
    const client = createClient(options);
    const reporter = new Reporter(settings.log);
    const partitions = await inputPartitions(client, options, settings);
    const layout = await prepareCluster(client, settings, partitions, reporter);
    return await join({ client, settings, layout, reporter }, rules, options);
  } catch (error) {
    await rules.close();
    throw error;
  }
}

async function join(
  parts: { client: KafkaClient; settings: Settings; layout: Layout; reporter: Reporter },
  rules: RuleBook,
  { port, host = "127.0.0.1" }: WorkerOptions,
): Promise<Worker> {
  const { settings, layout, reporter } = parts;
  const life = new AbortController();
  setMaxListeners(0, life.signal);
  const partitioning = partitioningOf(layout, settings);
  const metrics = createMetrics(() => member.partitions());
  const plan = () => rules.plan(partitioning);
  const inputs = createInputs(settings, layout, life.signal);
  const member: Member = new Member({
    ...parts,
    ...inputs,
    metrics,
    plan,
    refreshRules: () => rules.refresh(),
  });
  const status = {
    health: () => member.health(),
    liftQuarantine: (rule: string) => member.liftQuarantine(rule),
  };
  const server = port === undefined ? undefined : await serveStatus(port, host, status, metrics);
  if (server) settings.log({ level: "info", message: `Serving /healthz and /metrics at ${server.url}` });

  const stop = new AbortController();
  const giveUp = () =>
    life.abort(new WorkerError("The hand-over timed out. The next worker redoes what was not committed."));
  const done = member.run(stop.signal, { signal: life.signal, onRetry: reporter.onRetry }).finally(() => {
    life.abort();
    server?.close();
    return rules.close();
  });
  return {
    done,
    stop() {
      stop.abort();
      setTimeout(giveUp, HAND_OVER_MS).unref();
      return done;
    },
    ...status,
    metrics: metrics.text,
    url: server?.url,
  };
}
