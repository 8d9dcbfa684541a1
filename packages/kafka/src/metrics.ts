import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { partialMatchesOf, timeOf } from "./matching/processor.ts";
import type { Mail } from "./running/outbox.ts";
import type { Partition } from "./running/partition.ts";

function tally<Item>(items: readonly Item[], nameOf: (item: Item) => string): Iterable<[Item, number]> {
  const counts = new Map<string, [Item, number]>();
  for (const item of items) counts.set(nameOf(item), [item, (counts.get(nameOf(item))?.[1] ?? 0) + 1]);
  return counts.values();
}

type Reading = [value: number | undefined, labels?: Record<string, string>];

export type Metrics = ReturnType<typeof createMetrics>;

/** Counters count what was committed, so a takeover does not count an event twice. */
export function createMetrics(partitions: () => Iterable<Partition>) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const counter = (name: string, help: string, ...labelNames: string[]) =>
    new Counter({ name, help, labelNames, registers });

  function gauge(name: string, help: string, labels: string[], read: (partition: Partition) => Reading[]) {
    const made: Gauge = new Gauge({
      name,
      help,
      labelNames: ["topic", "partition", ...labels],
      registers,
      collect() {
        made.reset();
        for (const partition of partitions()) {
          for (const [value, more] of read(partition))
            if (Number.isFinite(value)) made.set({ ...partition.place, ...more }, value as number);
        }
      },
    });
  }
  gauge("weir_consumer_lag", "Offsets from the last commit to the end.", [], ({ lag }) => [[lag]]);
  gauge("weir_partition_failing", "1 while a fault holds the partition.", [], ({ fault }) => [
    [fault ? 1 : 0],
  ]);
  gauge("weir_partial_matches", "Partial matches alive.", [], ({ processor }) => [
    [processor && partialMatchesOf(processor)],
  ]);
  gauge("weir_watermark_seconds", "How far time has come, since 1970.", [], ({ processor }) => [
    [processor && timeOf(processor) / 1000],
  ]);
  gauge("weir_rule_quarantined", "1 for a rule in quarantine.", ["rule"], ({ quarantined }) =>
    quarantined.map(({ rule }) => [1, { rule }]),
  );
  const splitKeys = new Gauge({
    name: "weir_keys_split",
    help: "1 while producers are seen to send one key to several partitions.",
    registers,
  });
  const tombstones = counter("weir_tombstones_total", "Records without a value, passed over.", "topic");
  const records = counter("weir_records_total", "Records read.", "topic");
  const results = counter("weir_results_total", "Results written.", "rule", "type");
  const deadLetters = counter("weir_dead_letters_total", "Dead letters written.", "reason");
  const transactions = counter("weir_transactions_total", "Transactions committed.");
  const restarts = counter("weir_partition_restarts_total", "Returns to the committed state.", "cause");
  const takeovers = new Histogram({
    name: "weir_takeover_seconds",
    help: "Time to fence off a partition's last worker and load its state.",
    buckets: [0.1, 0.3, 1, 3, 10, 30, 100],
    registers,
  });

  return {
    contentType: registry.contentType,
    text: () => registry.metrics(),
    tookOver: (seconds: number) => takeovers.observe(seconds),
    restarted: (cause: string) => restarts.inc({ cause }),
    keysSplit: (areSplit: boolean) => splitKeys.set(Number(areSplit)),
    committed(topic: string, mail: Mail, recordCount: number): void {
      transactions.inc();
      records.inc({ topic }, recordCount);
      if (mail.tombstones > 0) tombstones.inc({ topic }, mail.tombstones);
      for (const [labels, count] of tally(mail.results, ({ rule, type }) => type + rule))
        results.inc(labels, count);
      for (const [{ reason }, count] of tally(mail.deadLetters, ({ reason }) => reason)) {
        deadLetters.inc({ reason }, count);
      }
    },
  };
}
