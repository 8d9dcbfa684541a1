import type { HostFunctions } from "@weir/conditions";
import type { EventTimeOptions, Limits } from "@weir/engine";
import type { ReadLimits } from "@weir/events";
import type { Duration } from "@weir/rule-schema";
import type { WebhookOptions } from "./webhooks/options.ts";

export type LogLevel = "debug" | "info" | "warn" | "error";

export interface LogEntry {
  time: string;
  level: LogLevel;
  message: string;
  [field: string]: unknown;
}

export interface ServiceOptions extends EventTimeOptions {
  /** The rules' database: a SQLite file (`weir.db` by default), `postgres://…` or `mysql://…`. */
  db?: string;
  /** Where the log, checkpoints and results go. By default `db`. */
  stateDb?: string;
  /** Tells apart services that share a database. Default `default`. */
  name?: string;
  /** Waits for the owner of this state to end, instead of refusing to start. */
  standby?: boolean;

  /** Default `127.0.0.1`. Any address but a loopback one needs `token`. */
  host?: string;
  /** Default 8080. With 0, a free one. */
  port?: number;
  /** Allows everything. */
  token?: string;
  /** Allows sending events, and nothing else. */
  ingestToken?: string;
  /** Allows reading, and nothing else. */
  readToken?: string;
  /** Names that requests may have in `Host`, beside `localhost` and IP addresses. */
  allowHosts?: readonly string[];
  /** Other sites whose pages may call the service, such as `https://app.example.com`. */
  allowOrigins?: readonly string[];

  lateness?: Duration;
  processingTime?: boolean;
  tieBreaker?: string;
  functions?: HostFunctions;
  limits?: Partial<Limits & ReadLimits>;
  /** How many bytes of events the results of one moment may repeat. Default 32 MB. */
  outputBytes?: number;

  /** Silence after which event time goes on by itself. By default it follows the senders; `Infinity` for never. */
  idleTimeout?: Duration;
  /** An event dated further ahead than this is refused. Default five minutes. */
  maxAhead?: Duration;
  /** The longest that senders get to catch up after downtime. Default ten seconds. */
  catchUp?: Duration;

  /** Results are kept this long (default seven days), and up to this many bytes (default 1 GB). */
  retention?: Duration;
  retentionSize?: number;
  /** How long an `Idempotency-Key` is remembered. Default one day. */
  keyRetention?: Duration;
  /** Default one minute. */
  checkpointInterval?: Duration;
  /** In bytes, after decompression. Default 10 MB. */
  maxBodySize?: number;

  webhooks?: readonly WebhookOptions[];
  /** Receives every log entry, of every level. By default nothing is logged. */
  log?: (entry: LogEntry) => void;
}

/** Options that cannot work, found before anything was opened. */
export class ServiceOptionsError extends Error {
  override readonly name = "ServiceOptionsError";
}
