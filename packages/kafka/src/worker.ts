import { type KafkaClient, type Lifetime, WorkerError } from "./client/client.ts";
import { createClient } from "./client/kafkajs.ts";
import { type Layout, missingTopic, prepareTopics } from "./layout.ts";
import { createMetrics } from "./metrics.ts";
import { type Settings, settingsFrom, type WorkerOptions } from "./options.ts";
import { RuleBook } from "./rule-book.ts";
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
  /** Where those two are served, if `port` was given. */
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
    const count = await client.topics({ signal: over.signal, onRetry }).partitionCount(settings.topics.input);
    if (count === undefined) throw missingTopic(settings.topics.input);
    return count;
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
  partitions: number,
  { onRetry }: Reporter,
) {
  const over = new AbortController();
  const lifetime: Lifetime = { signal: over.signal, onRetry };
  try {
    // While joining, the client would take a denied group for a missing coordinator, and retry for ever.
    await client.reader(lifetime).groupOffset(settings.group, { topic: settings.topics.input, partition: 0 });
    return await prepareTopics(client.topics(lifetime), settings, partitions);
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
  const partitioning = { partitions: layout.partitions, partitionBy: settings.partitionBy };
  const metrics = createMetrics(() => member.tasks());
  const plan = () => rules.plan(partitioning);
  const member: Member = new Member({ ...parts, metrics, plan, refreshRules: () => rules.refresh() });
  const health = () => member.health();
  const server = port === undefined ? undefined : await serveStatus(port, host, health, metrics);
  if (server) settings.log({ level: "info", message: `Serving /healthz and /metrics at ${server.url}` });

  const stop = new AbortController();
  const life = new AbortController();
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
    health,
    metrics: metrics.text,
    url: server?.url,
  };
}
