// All that the worker asks of a Kafka client. Only the files beside this one know that it is kafkajs.

export interface ConnectionOptions {
  /** `host:port` of one or more brokers. */
  brokers: readonly string[];
  /** Default `weir`. */
  clientId?: string;
  /** `true` trusts the system's authorities. Certificates and the key are PEM text. */
  tls?: boolean | { ca?: string; cert?: string; key?: string; passphrase?: string };
  sasl?: { mechanism: "plain" | "scram-sha-256" | "scram-sha-512"; username: string; password: string };
}

export interface TopicPartition {
  topic: string;
  partition: number;
}

export interface IncomingRecord {
  offset: number;
  timestamp: number;
  key: Buffer | null;
  value: Buffer | null;
}

export interface OutgoingRecord extends TopicPartition {
  key: Buffer | null;
  value: Buffer | null;
}

/** More than the protocol adds to a record's key and value. */
export const RECORD_OVERHEAD_BYTES = 32;

export interface Fetched {
  /** Committed records only. They can be gone through once. */
  records: Iterable<IncomingRecord>;
  /** Where to fetch next. */
  next: number;
  /** The partition's end, open transactions included. */
  end: number;
  /** The broker could not be reached at first, so producers may have been cut off too. */
  interrupted?: boolean;
}

/** Reads at given offsets, whatever the group has assigned. */
export interface Reader {
  /** Returns undefined if the partition has no such offset. */
  fetch(place: TopicPartition, offset: number, waitMs: number): Promise<Fetched | undefined>;
  bounds(place: TopicPartition): Promise<{ start: number; end: number }>;
  groupOffset(group: string, place: TopicPartition): Promise<number | undefined>;
}

export interface Transaction {
  records: readonly OutgoingRecord[];
  /** The most that one batch of a topic may hold. */
  batchBytes(topic: string): number;
  group: string;
  consumed: TopicPartition & { offset: number };
}

export interface Writer {
  /** Resolves to a function that gives, for a partition just written, the offset of its first new record. */
  commit(transaction: Transaction): Promise<(place: TopicPartition) => number>;
}

export interface NewTopic {
  topic: string;
  partitions: number;
  replicationFactor: number | undefined;
  settings: Record<string, string>;
}

export interface Topics {
  /** Undefined if there is no such topic. */
  partitionCount(topic: string): Promise<number | undefined>;
  /** Undefined if the cluster will not tell. */
  setting(topic: string, name: string): Promise<string | undefined>;
  /** Does nothing if the topic exists. */
  create(topic: NewTopic): Promise<void>;
  deleteBefore(place: TopicPartition, offset: number): Promise<void>;
}

export interface MembershipOptions {
  group: string;
  topic: string;
  sessionTimeout: number;
  /** The partitions that this member would like to keep. */
  held(): number[];
  onAssignment(partitions: number[]): void;
  /** The group has just confirmed the last assignment. */
  onHeartbeat(): void;
}

/** How long a user of the client lives, and what it does about faults that may pass. */
export interface Lifetime {
  /** Closes the connections at once, and fails what is under way. */
  signal: AbortSignal;
  /** Called before each further attempt. Throw to give up. */
  onRetry(error: Error, failingForMs: number): void;
}

/** Every call is retried with back-off for as long as its fault may pass. */
export interface KafkaClient {
  topics(lifetime: Lifetime): Topics;
  reader(lifetime: Lifetime): Reader;
  /** Fences every earlier writer of that id, and settles its open transaction. */
  writer(transactionalId: string, lifetime: Lifetime): Promise<Writer>;
  /** Stays in the group until `leave` is aborted. */
  beMember(options: MembershipOptions, leave: AbortSignal, lifetime: Lifetime): Promise<void>;
}

/** The broker will not take this request again, though a fresh start may work. */
export class RefusedError extends Error {}

/** A later writer has the transactional id, or the broker gave up on the transaction. */
export class FencedError extends RefusedError {}

/** A fault that no retry mends. The worker stops with its message. */
export class WorkerError extends Error {
  override name = "WorkerError";
}
