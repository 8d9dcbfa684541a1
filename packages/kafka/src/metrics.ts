import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { TopicPartition } from "./client/client.ts";
import type { Mail } from "./running/outbox.ts";
import type { Task } from "./running/task.ts";

export type RunningTasks = () => Iterable<[TopicPartition, Task]>;

function tally<Item>(items: readonly Item[], nameOf: (item: Item) => string): Iterable<[Item, number]> {
  const counts = new Map<string, [Item, number]>();
  for (const item of items) counts.set(nameOf(item), [item, (counts.get(nameOf(item))?.[1] ?? 0) + 1]);
  return counts.values();
}

export type Metrics = ReturnType<typeof createMetrics>;

/** Counters count what was committed, so a takeover does not count an event twice. */
export function createMetrics(tasks: RunningTasks) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const counter = (name: string, help: string, ...labelNames: string[]) =>
    new Counter({ name, help, labelNames, registers });

  const gauges: [string, string, (task: Task) => number][] = [
    ["weir_consumer_lag", "Offsets from the last commit to the end.", (task) => task.lag],
    ["weir_partial_matches", "Partial matches alive.", (task) => task.processor.partialMatches],
    ["weir_watermark_seconds", "The watermark, since 1970.", (task) => task.processor.watermark / 1000],
  ];
  for (const [name, help, read] of gauges) {
    const gauge: Gauge = new Gauge({
      name,
      help,
      labelNames: ["topic", "partition"],
      registers,
      collect() {
        gauge.reset();
        for (const [place, task] of tasks())
          if (Number.isFinite(read(task))) gauge.set({ ...place }, read(task));
      },
    });
  }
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
    committed(topic: string, mail: Mail, recordCount: number): void {
      transactions.inc();
      records.inc({ topic }, recordCount);
      for (const [labels, count] of tally(mail.results, ({ rule, type }) => type + rule))
        results.inc(labels, count);
      for (const [{ reason }, count] of tally(mail.deadLetters, ({ reason }) => reason)) {
        deadLetters.inc({ reason }, count);
      }
    },
  };
}
