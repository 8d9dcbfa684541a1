import { setMaxListeners } from "node:events";
import type { Ledger } from "../state/ledger.ts";
import { Delivery, type DeliveryParts } from "./delivery.ts";
import { Progress } from "./progress.ts";
import type { WebhookTarget } from "./targets.ts";

/** On a clean stop, a request under way gets this long, so that it need not be repeated. */
const STOP_PATIENCE_MS = 2000;

interface Parts extends DeliveryParts {
  ledger: Ledger;
}

/** Delivers results to each target from a cursor of its own, so that none waits for another. */
export class Webhooks {
  readonly deliveries = new Map<string, Delivery>();
  readonly #targets: readonly WebhookTarget[];
  readonly #parts: Parts;
  readonly #cutOff = new AbortController();
  #loops: Promise<void>[] = [];

  constructor(targets: readonly WebhookTarget[], parts: Parts) {
    this.#targets = targets;
    this.#parts = parts;
    setMaxListeners(0, this.#cutOff.signal);
  }

  /** Where a new target begins is stored before any event is taken. */
  async start(): Promise<void> {
    for (const target of this.#targets) {
      const progress = await Progress.load(this.#parts.ledger, target.name);
      this.deliveries.set(target.name, new Delivery(target, progress, this.#parts));
    }
    await this.saveProgress();
    this.#loops = [...this.deliveries.values()].map((delivery) => delivery.run(this.#cutOff.signal));
  }

  statuses(): Delivery["status"][] {
    return [...this.deliveries.values()].map(({ status }) => status);
  }

  async saveProgress(): Promise<void> {
    for (const { progress } of this.deliveries.values()) await progress.save();
  }

  async stop(patiently: boolean): Promise<void> {
    for (const delivery of this.deliveries.values()) delivery.stop();
    const timer = setTimeout(() => this.#cutOff.abort(), patiently ? STOP_PATIENCE_MS : 0);
    await Promise.all(this.#loops);
    clearTimeout(timer);
    this.#cutOff.abort();
  }
}
