// Notices producers that send one key to different partitions, which splits its matches. Any hash is right if
// all producers use it, so a key's partition proves nothing alone. Two things do: one key in two of this
// worker's partitions, and many keys that two well-known hashes explain together and neither explains alone.
import { HASHES } from "../partitioner.ts";

/** Past so many records between two looks at the finding, only a share is examined, to keep backlogs fast. */
const ALL_EXAMINED_UNTIL = 5000;
const THEN_ONE_IN = 31;
/** How many keys of each partition are remembered. */
const KEYS_PER_PARTITION = 2000;
/** Then the sample starts afresh, so that a mended producer is forgotten and a new one is seen. */
const SAMPLE_MS = 600_000;
/** The most likely that one unknown hash may be to give the evidence for two known ones. */
const CHANCE = 1e-8;

const REMEDY =
  "Rules that rely on --partition-by miss matches. Give all producers one partitioner (librdkafka has " +
  "partitioner=murmur2_random for Java's), or leave out --partition-by, so that Weir repartitions by itself.";

export class KeyWatch {
  readonly #topic: string;
  readonly #partitions: number;
  readonly #homes = new Map<string, number>();
  readonly #sampled: number[];
  /** How many sampled keys each set of hashes explains. A set has a bit for each of `HASHES`. */
  readonly #explained = new Map<number, number>();
  #split: [number, number] | undefined;
  #since = -Infinity;
  #records = 0;

  constructor(topic: string, partitions: number) {
    this.#topic = topic;
    this.#partitions = partitions;
    this.#sampled = new Array(partitions).fill(0);
  }

  see(text: string, key: Buffer, partition: number): void {
    if (++this.#records > ALL_EXAMINED_UNTIL && this.#records % THEN_ONE_IN > 0) return;
    const home = this.#homes.get(text);
    if (home === partition) return;
    if (home !== undefined) this.#split ??= [home, partition];
    else if ((this.#sampled[partition] as number) < KEYS_PER_PARTITION) this.#sample(text, key, partition);
  }

  /** What is wrong and how to mend it, if anything is. It quotes no key, since logs travel further than data. */
  finding(moment: number): string | undefined {
    const mixed = this.#mixedHashes();
    const split = this.#split;
    this.#records = 0;
    if (moment - this.#since > SAMPLE_MS) this.#forget(moment);
    const evidence = mixed
      ? `some hash keys by ${mixed.join(", and some by ")}`
      : split && `one key came in both partition ${split[0]} and partition ${split[1]}`;
    return evidence && `The producers of "${this.#topic}" partition it differently: ${evidence}. ${REMEDY}`;
  }

  #sample(text: string, key: Buffer, partition: number): void {
    this.#homes.set(text, partition);
    (this.#sampled[partition] as number)++;
    let fitting = 0;
    for (const [bit, { partitionOf }] of HASHES.entries()) {
      if (partitionOf(key, this.#partitions) === partition) fitting |= 1 << bit;
    }
    this.#explained.set(fitting, (this.#explained.get(fitting) ?? 0) + 1);
  }

  #mixedHashes(): string[] | undefined {
    const all = this.#homes.size;
    const explainedBy = (bits: number) =>
      [...this.#explained].reduce((sum, [fitting, count]) => sum + (fitting & bits ? count : 0), 0);
    if (HASHES.some((_, bit) => explainedBy(1 << bit) === all)) return undefined;
    const eitherByLuck = 1 - (1 - 1 / this.#partitions) ** 2;
    if (eitherByLuck ** all > CHANCE) return undefined;
    for (const [first, one] of HASHES.entries()) {
      const other = HASHES.find(
        (_, second) => second > first && explainedBy((1 << first) | (1 << second)) === all,
      );
      if (other) return [one.name, other.name];
    }
    return undefined;
  }

  #forget(moment: number): void {
    const isFirstLook = this.#since === -Infinity;
    this.#since = moment;
    if (isFirstLook) return;
    this.#homes.clear();
    this.#explained.clear();
    this.#sampled.fill(0);
    this.#split = undefined;
  }
}
