// A feed hands fetched records to a processor. Whatever depends on a clock is decided there, and reaches the
// processor as a fact for its journal.
import type { Fetched, IncomingRecord } from "../client/client.ts";
import type { Pending } from "../records/schema-registry.ts";

export interface Feed {
  /** Takes one record, unless it needs a schema that has not come yet. */
  take(record: IncomingRecord, now: number): Pending | undefined;
  /** All records of a fetch have been taken. `askedAt` is when it was sent, by `performance.now`. */
  finish(fetched: Omit<Fetched, "records">, askedAt: number): void;
  /** Whether to leave further records unread for now. */
  mustWait(): boolean;
  /** How long senders have lately held events back, in milliseconds. */
  readonly senderDelay?: number;
}
