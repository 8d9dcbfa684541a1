import { readClock } from "./journal.ts";
import type { Judge, Verdict } from "./judge.ts";
import type { Entry, RuleDatabase } from "./tables.ts";

/** An entry, judged when first asked, with a way back through its rule's history. */
export class Version {
  readonly entry: Entry;
  readonly judge: Judge;
  #verdict: Verdict | undefined;
  #previous: Version | null | undefined;

  constructor(entry: Entry, judge: Judge) {
    this.entry = entry;
    this.judge = judge;
  }

  get removed(): boolean {
    return this.entry.document === null;
  }

  get verdict(): Verdict {
    this.#verdict ??= this.judge.judge(this.entry);
    return this.#verdict;
  }

  async previous(database: RuleDatabase): Promise<Version | null> {
    const { id, version } = this.entry;
    if (this.#previous === undefined) {
      const entry =
        version > 1 &&
        (await newestFirst(database, id).where("version", "<", version).limit(1).executeTakeFirst());
      this.#previous = entry ? new Version(entry, this.judge) : null;
    }
    return this.#previous;
  }
}

export function newestFirst({ db }: RuleDatabase, id: string) {
  return db.selectFrom("weir_rule_history").selectAll().where("id", "=", id).orderBy("version", "desc");
}

/** Each rule's latest version as of one revision. Never changed, so a transaction that fails leaves no trace. */
export class Catalog {
  readonly latest: ReadonlyMap<string, Version>;
  readonly revision: number;
  /** Whether the changes that led here from the catalog before asked to drain. */
  readonly drain: boolean;
  readonly #time: number;
  readonly #judge: Judge;

  constructor(judge: Judge, entries: readonly Entry[] = [], before?: Catalog) {
    const latest = new Map(before?.latest);
    let last: Entry | undefined;
    for (const entry of entries) {
      latest.set(entry.id, new Version(entry, judge));
      if (!last || entry.revision > last.revision) last = entry;
    }
    this.latest = latest;
    this.revision = last?.revision ?? 0;
    this.drain = before !== undefined && last?.drain === 1;
    this.#time = last?.time ?? 0;
    this.#judge = judge;
  }

  static async at({ db }: RuleDatabase, judge: Judge, revision: number): Promise<Catalog> {
    const versions = db
      .selectFrom("weir_rule_history")
      .select(({ fn }) => ["id", fn.max("version").as("version")])
      .where("revision", "<=", revision)
      .groupBy("id");
    const entries = await db
      .selectFrom("weir_rule_history as h")
      .innerJoin(versions.as("v"), (join) =>
        join.onRef("v.id", "=", "h.id").onRef("v.version", "=", "h.version"),
      )
      .selectAll("h")
      .execute();
    return new Catalog(judge, entries);
  }

  /** The catalogs from here to now: one for each run of revisions that agree about `drain`. */
  async *successors(database: RuleDatabase): AsyncGenerator<Catalog> {
    const clock = await readClock(database);
    if (clock.revision === this.revision && clock.time === this.#time) return;
    if (!(await this.#isInHistory(database))) {
      yield new Catalog(this.#judge, await database.db.selectFrom("weir_rule_latest").selectAll().execute());
      return;
    }

    const entries = await database.db
      .selectFrom("weir_rule_history")
      .selectAll()
      .where("revision", ">", this.revision)
      .orderBy("revision")
      .execute();
    let catalog: Catalog = this;
    let start = 0;
    for (let end = 1; end <= entries.length; end++) {
      if (entries[end]?.drain === entries[start]?.drain) continue;
      catalog = new Catalog(this.#judge, entries.slice(start, end), catalog);
      start = end;
      yield catalog;
    }
  }

  async current(database: RuleDatabase): Promise<Catalog> {
    let current: Catalog = this;
    for await (const catalog of this.successors(database)) current = catalog;
    return current;
  }

  /** False for the empty catalog, and after a backup was restored, when revisions are counted a second time. */
  async #isInHistory({ db }: RuleDatabase): Promise<boolean> {
    const entry = await db
      .selectFrom("weir_rule_history")
      .select("time")
      .where("revision", "=", this.revision)
      .limit(1)
      .executeTakeFirst();
    return entry?.time === this.#time;
  }
}
