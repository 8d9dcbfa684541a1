// The client on kafkajs. Its consumer only keeps the place in the group, and fetches nothing.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import kafkajs, { type KafkaConfig, type PartitionAssigner } from "kafkajs";
// @ts-expect-error The module has no types.
import RequestQueue from "kafkajs/src/network/requestQueue/index.js";
import { assignPartitions } from "../assignment.ts";
import { backOff } from "../back-off.ts";
import {
  type ConnectionOptions,
  type KafkaClient,
  type Lifetime,
  type MembershipOptions,
  WorkerError,
} from "./client.ts";
import { lastingError, rootFault } from "./faults.ts";
import { cuttableSockets, type KafkaFactory, Link } from "./link.ts";
import { readerOver } from "./reader.ts";
import { topicsOver } from "./topics.ts";
import { writerOver } from "./writer.ts";

const { AssignerProtocol, Kafka, logLevel } = kafkajs;
const CONNECTION_TIMEOUT_MS = 10_000;
const LONGEST_HEARTBEAT_GAP_MS = 500;

/** Otherwise each connection looks at its empty queue every millisecond, and may keep the process alive. */
function quietRequestQueues(): void {
  const { prototype } = RequestQueue;
  const schedule = prototype.scheduleCheckPendingRequests;
  if (schedule.name === "scheduleIfPending") return;
  prototype.scheduleCheckPendingRequests = function scheduleIfPending(this: { pending: unknown[] }) {
    if (this.pending.length > 0) schedule.call(this);
  };
}

function stickyAssigner({ topic, held }: MembershipOptions): PartitionAssigner {
  const { MemberAssignment, MemberMetadata } = AssignerProtocol;
  const name = "weir-sticky";
  return ({ cluster }) => ({
    name,
    version: 0,
    protocol({ topics }) {
      const userData = Buffer.from(JSON.stringify(held()));
      return { name, metadata: MemberMetadata.encode({ version: 0, topics, userData }) };
    },
    async assign({ members }) {
      const claims = members.map(({ memberId, memberMetadata }) => ({
        member: memberId,
        held: JSON.parse(String(MemberMetadata.decode(memberMetadata)?.userData)),
      }));
      const shares = assignPartitions(claims, cluster.findTopicPartitionMetadata(topic).length);
      return [...shares].map(([memberId, partitions]) => {
        const share = { version: 0, assignment: { [topic]: partitions }, userData: Buffer.alloc(0) };
        return { memberId, memberAssignment: MemberAssignment.encode(share) };
      });
    },
  });
}

/** Resolves once the member has left, and rejects when the consumer fails. */
async function runConsumer(
  create: KafkaFactory,
  options: MembershipOptions,
  leave: AbortSignal,
  life: Lifetime,
) {
  const { group, topic, sessionTimeout } = options;
  const { socketFactory, cut } = cuttableSockets();
  const retry = { retries: 5, initialRetryTime: 50, maxRetryTime: 1000 };
  const consumer = create({ socketFactory, retry }).consumer({
    groupId: group,
    sessionTimeout,
    rebalanceTimeout: sessionTimeout,
    heartbeatInterval: 0,
    // With nothing to fetch, the consumer sleeps this long between heartbeats.
    maxWaitTimeInMs: Math.min(sessionTimeout / 4, LONGEST_HEARTBEAT_GAP_MS),
    allowAutoTopicCreation: false,
    partitionAssigners: [stickyAssigner(options)],
    retry: { ...retry, restartOnFailure: async () => false },
  });
  const over = new AbortController();
  const { GROUP_JOIN, HEARTBEAT, CRASH } = consumer.events;
  consumer.on(GROUP_JOIN, ({ payload: { memberAssignment } }) => {
    if (!over.signal.aborted) options.onAssignment(Object.values(memberAssignment).flat());
  });
  consumer.on(HEARTBEAT, options.onHeartbeat);
  const crashed = new Promise((_, reject) => consumer.on(CRASH, ({ payload }) => reject(payload.error)));
  crashed.catch(() => {});
  life.signal.addEventListener("abort", cut, { signal: over.signal });
  try {
    await consumer.connect();
    await consumer.subscribe({ topic });
    const joined = consumer.run({ autoCommit: false, eachBatch: async () => {} });
    consumer.pause([{ topic }]);
    await joined;
    if (!leave.aborted) await Promise.race([crashed, once(leave, "abort", { signal: over.signal })]);
    await consumer.disconnect();
  } finally {
    over.abort();
    cut();
  }
}

export function createClient({ brokers, clientId = "weir", tls, sasl }: ConnectionOptions): KafkaClient {
  quietRequestQueues();
  let turn = 0;
  const create: KafkaFactory = (config) => {
    // Each attempt begins at another broker, since any may be down.
    const first = turn++ % brokers.length;
    return new Kafka({
      ...config,
      brokers: [...brokers.slice(first), ...brokers.slice(0, first)],
      clientId,
      ssl: tls,
      sasl: sasl as KafkaConfig["sasl"],
      connectionTimeout: CONNECTION_TIMEOUT_MS,
      logLevel: logLevel.NOTHING,
    });
  };

  return {
    topics: (lifetime) => topicsOver(new Link(create, lifetime)),
    reader: (lifetime) => readerOver(new Link(create, lifetime)),
    writer: (transactionalId, lifetime) => writerOver(new Link(create, lifetime), transactionalId),

    async beMember(options, leave, lifetime) {
      let attempt = 0;
      let lastHeard = performance.now();
      const onHeartbeat = () => {
        attempt = 0;
        lastHeard = performance.now();
        options.onHeartbeat();
      };
      while (!leave.aborted) {
        try {
          await runConsumer(create, { ...options, onHeartbeat }, leave, lifetime);
        } catch (error) {
          if (leave.aborted) return;
          const fault = rootFault(error);
          const lasting = lastingError(fault, `the group "${options.group}"`);
          if (lasting instanceof WorkerError) throw lasting;
          lifetime.onRetry(fault, performance.now() - lastHeard);
          await sleep(backOff(attempt++), undefined, { signal: leave }).catch(() => {});
        }
      }
    },
  };
}
