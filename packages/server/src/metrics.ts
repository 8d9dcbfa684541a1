import type { RuleCounters } from "@weir/engine";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { RuleStanding } from "./http/schemas/status.ts";
import { standingsOf } from "./matching/standing.ts";
import type { Term } from "./owner/term.ts";
import type { Delivery } from "./webhooks/delivery.ts";

type Sample = [labels: Record<string, string>, value: number];

export type Metrics = ReturnType<typeof createMetrics>;

/** `currentTerm` is asked at each scrape. A process that owns nothing reports only `weir_owner` and its own figures. */
export function createMetrics(currentTerm: () => Term | undefined) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  /** A name that ends in `_total` is a counter. */
  function read(
    name: string,
    help: string,
    labelNames: string[],
    samples: (term: Term) => Sample[] | number,
  ) {
    function collect(this: Counter | Gauge) {
      const term = currentTerm();
      const found = term ? samples(term) : [];
      this.reset();
      // Without this, a value that is unknown would show as zero.
      this.remove({});
      for (const [labels, value] of Array.isArray(found) ? found : [[{}, found] as Sample]) {
        if (Number.isFinite(value)) this.inc(labels, value);
      }
    }
    const config = { name, help, labelNames, registers, collect };
    return name.endsWith("_total") ? new Counter(config) : new Gauge(config);
  }

  const total = (name: string, help: string, value: (term: Term) => number) => read(name, help, [], value);
  const ofRules = ({ matcher: { engine } }: Term, counter: keyof RuleCounters, labels = {}) =>
    engine.ruleIds().map((rule): Sample => [{ rule, ...labels }, engine.ruleCounters(rule)?.[counter] ?? 0]);
  const byRule = (name: string, help: string, counter: keyof RuleCounters) =>
    read(name, help, ["rule"], (term) => ofRules(term, counter));
  const secondsSince = (time: number) => (Date.now() - time) / 1000;

  total("weir_events_total", "Events accepted.", ({ matcher }) => matcher.totals.events);
  total("weir_rejected_events_total", "Events not taken.", ({ matcher }) => matcher.totals.rejected);
  total("weir_late_events_total", "Events that came late.", ({ matcher }) => matcher.totals.late);
  total("weir_error_results_total", "Results of type error.", ({ matcher }) => matcher.totals.errors);
  total(
    "weir_waiting_events",
    "Events that wait for the clock or for lateness to pass.",
    ({ matcher }) => matcher.pending,
  );
  total("weir_watermark_lag_seconds", "How far event time trails the clock.", ({ matcher }) =>
    secondsSince(matcher.runtime.time),
  );
  total("weir_checkpoint_age_seconds", "Since the last checkpoint.", ({ ledger }) =>
    secondsSince(ledger.row.checkpoint_at),
  );
  total("weir_log_bytes", "Log that a restart would replay.", ({ checkpointer }) => checkpointer.logBytes);
  total("weir_result_bytes", "Results that are kept.", ({ ledger }) => ledger.row.result_bytes);
  byRule("weir_rule_events_total", "Events that a rule's steps took.", "events");
  byRule("weir_rule_partial_matches", "Partial matches alive.", "partialMatches");
  byRule("weir_rule_dropped_total", "Partial matches that a limit dropped.", "dropped");
  read("weir_rule_results_total", "Matches and timeouts.", ["rule", "type"], (term) => [
    ...ofRules(term, "matches", { type: "match" }),
    ...ofRules(term, "timeouts", { type: "timeout" }),
  ]);
  const byStanding = (name: string, help: string, value: (standing: RuleStanding) => number) =>
    read(name, help, ["rule"], ({ matcher }) =>
      [...standingsOf(matcher.runtime)].map(([rule, standing]) => [{ rule }, value(standing)]),
    );
  byStanding("weir_rule_work_total", "Steps of work.", ({ cost }) => cost.work);
  byStanding("weir_rule_work_share", "Share of all rules' steps of work.", ({ cost }) => cost.workShare);
  byStanding("weir_rule_held_events", "Events held in memory.", ({ cost }) => cost.held);
  byStanding(
    "weir_rule_held_share",
    "Share of the events that all rules hold.",
    ({ cost }) => cost.heldShare,
  );
  byStanding(
    "weir_rule_over_budget_total",
    "Times that a key passed a budget.",
    ({ cost }) => cost.overBudget,
  );
  byStanding("weir_rule_quarantined", "1 while a rule is quarantined.", (it) =>
    Number(it.quarantine !== null),
  );
  total(
    "weir_idle_timeout_seconds",
    "The idle clock's timeout.",
    ({ matcher }) => matcher.idleClock.timeout / 1000,
  );
  const byWebhook = (name: string, help: string, value: (status: Delivery["status"]) => number) =>
    read(name, help, ["webhook"], ({ webhooks }) =>
      webhooks.statuses().map((status) => [{ webhook: status.name }, value(status)]),
    );
  byWebhook("weir_webhook_backlog", "Results that a webhook has yet to pass.", ({ backlog }) => backlog);
  byWebhook("weir_webhook_set_aside_total", "Results that a receiver refused.", ({ setAside }) => setAside);
  byWebhook("weir_webhook_paused", "1 while a webhook is paused.", ({ state }) => Number(state === "paused"));
  new Gauge({
    name: "weir_owner",
    help: "1 while this process takes events.",
    registers,
    collect() {
      this.set(currentTerm() ? 1 : 0);
    },
  });

  const counter = <Label extends string>(name: string, help: string, labelNames: Label[] = []) =>
    new Counter({ name, help, labelNames, registers });
  return {
    registry,
    failures: counter("weir_recoveries_total", "Failures after which the state was read again."),
    requests: counter("weir_http_requests_total", "Requests answered.", ["method", "route", "status"]),
    webhookRequests: counter("weir_webhook_requests_total", "Attempts to deliver.", ["webhook", "outcome"]),
    checkpointPause: new Gauge({
      name: "weir_checkpoint_pause_seconds",
      help: "How long the last checkpoint held up matching.",
      registers,
    }),
    commitDuration: new Histogram({
      name: "weir_commit_duration_seconds",
      help: "Time to commit one group of requests.",
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
      registers,
    }),
  };
}
