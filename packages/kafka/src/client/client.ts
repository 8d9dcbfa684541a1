// All that the worker asks of a Kafka client. Only the files beside this one know Kafka's protocol.

export interface PasswordSasl {
  mechanism: "plain" | "scram-sha-256" | "scram-sha-512";
  username: string;
  password: string;
}

export interface OAuthToken {
  token: string;
  /** In milliseconds since 1970. By default a JWT's `exp`; a token with neither is kept for a minute. */
  expiresAt?: number;
}

/** Where tokens come from: OAuth 2's client credentials grant, or a function of the user's. */
export type TokenSource =
  | { tokenUrl: string; clientId: string; clientSecret: string; scope?: string }
  | { tokenProvider(): string | OAuthToken | Promise<string | OAuthToken> };

export type OAuthSasl = TokenSource & {
  mechanism: "oauthbearer";
  /** Sent beside the token, such as Confluent Cloud's `logicalCluster`. */
  extensions?: Record<string, string>;
};

export interface ConnectionOptions {
  /** `host:port` of one or more brokers. */
  brokers: readonly string[];
  /** Default `weir`. */
  clientId?: string;
  /** `true` trusts the system's authorities. Certificates and the key are PEM text. */
  tls?: boolean | { ca?: string; cert?: string; key?: string; passphrase?: string };
  sasl?: PasswordSasl | OAuthSasl;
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
  /** As they are on the wire; `headersOf` reads them. */
  headers?: Buffer | null;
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
  /** Where the first open transaction begins, or the end. */
  stableEnd: number;
  /** The broker could not be reached at first, so producers may have been cut off too. */
  interrupted?: boolean;
}

/** Reads at given offsets, whatever the group has assigned. */
export interface Reader {
  /** Returns undefined if the partition has no such offset, or if the topic no longer has the id given. */
  fetch(
    place: TopicPartition,
    offset: number,
    waitMs: number,
    topicId?: string,
  ): Promise<Fetched | undefined>;
  /** A topic that is deleted and made again has another id. Kafka before 2.8 has none. */
  bounds(place: TopicPartition): Promise<{ start: number; end: number; topicId: string | undefined }>;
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

/** What a member tells the group's leader about itself. */
export interface Claim {
  member: string;
  topics: readonly string[];
  /** The lanes that it would like to keep. */
  held: readonly number[];
}

export interface MembershipOptions {
  group: string;
  sessionTimeout: number;
  claim(): Omit<Claim, "member">;
  /** Called in the group's leader. Gives each member's partitions. */
  assign(claims: Claim[]): Map<string, TopicPartition[]>;
  onAssignment(places: TopicPartition[]): void;
  /** The group has just confirmed the last assignment. */
  onHeartbeat(): void;
}

/** How long a user of the client lives, and what it does about faults that may pass. */
export interface Lifetime {
  /** Closes the connections at once, and fails what is under way. */
  signal: AbortSignal;
  /** Called before each further attempt. Throw to give up. */
  onRetry(error: Error, failingForMs: number): void;
  /** A request has got through after `onRetry`. */
  onRecover?(): void;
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
