import { IdleClock } from "@weir/runtime";
import type { Layout } from "../layout.ts";
import type { Settings } from "../options.ts";
import { KeyWatch } from "../records/key-watch.ts";
import { SchemaRegistry } from "../records/schema-registry.ts";

export type Inputs = ReturnType<typeof createInputs>;

/** What a worker's input partitions share, and learn for one another. */
export function createInputs(settings: Settings, { inputs }: Layout, signal: AbortSignal) {
  const { schemaRegistry, eventSize, partitionBy, idleTimeout } = settings;
  const [topic, { partitions }] = [...inputs][0] as [string, { partitions: number }];
  return {
    registry: schemaRegistry && new SchemaRegistry(schemaRegistry, eventSize, signal),
    keyWatch: partitionBy !== undefined && partitions > 1 ? new KeyWatch(topic, partitions) : undefined,
    /** How each topic's senders batch. One partition's share of a batch may not show how long it was held. */
    senders: new Map([...inputs.keys()].map((name) => [name, new IdleClock(idleTimeout)])),
  };
}
