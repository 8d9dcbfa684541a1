import { setTimeout as sleep } from "node:timers/promises";
import { backOff } from "../back-off.ts";
import type { Lifetime } from "./client.ts";
import { Cluster } from "./cluster.ts";
import type { Node } from "./exchanges.ts";
import { lastingError } from "./faults.ts";
import { rootFault, type Security } from "./kafkajs.ts";

/** The way into a cluster, which all links of a client share. */
export interface Entrance {
  seeds: readonly Node[];
  security: Security;
  /** The seed that answered last, where a new link begins. */
  lastGood: number;
}

/** Repeats requests until they get through, each time on fresh connections, which have no stale leaders. */
export class Link {
  readonly #entrance: Entrance;
  readonly #lifetime: Lifetime;
  #cluster: Cluster | undefined;
  #seed: number;
  /** Counts the attempts whose connections were given up. */
  failures = 0;

  constructor(entrance: Entrance, lifetime: Lifetime) {
    this.#entrance = entrance;
    this.#lifetime = lifetime;
    this.#seed = entrance.lastGood;
    lifetime.signal.addEventListener("abort", () => this.#cluster?.close(), { once: true });
  }

  /** `request` must be safe to repeat. `subject` names what it touches, for errors. */
  async ask<Answer>(subject: string, request: (cluster: Cluster) => Promise<Answer>): Promise<Answer> {
    const { signal, onRetry, onRecover } = this.#lifetime;
    const { seeds, security } = this.#entrance;
    const began = performance.now();
    for (let attempt = 0; ; attempt++) {
      signal.throwIfAborted();
      this.#cluster ??= new Cluster(seeds[this.#seed] as Node, security);
      const cluster = this.#cluster;
      try {
        const answer = await request(cluster);
        this.#entrance.lastGood = this.#seed;
        if (attempt > 0) onRecover?.();
        return answer;
      } catch (error) {
        signal.throwIfAborted();
        const fault = rootFault(error);
        // That one only says that the last transaction's markers are still being written.
        if (fault.type !== "CONCURRENT_TRANSACTIONS") this.#giveUp(cluster);
        const lasting = lastingError(fault, subject);
        if (lasting) throw lasting;
        onRetry(fault, performance.now() - began);
        await sleep(backOff(attempt), undefined, { signal });
      }
    }
  }

  #giveUp(cluster: Cluster): void {
    cluster.close();
    this.failures++;
    if (this.#cluster !== cluster) return;
    this.#cluster = undefined;
    this.#seed = (this.#seed + 1) % this.#entrance.seeds.length;
  }
}
