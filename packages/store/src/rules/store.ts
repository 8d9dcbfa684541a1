import type { RuleDocument } from "@weir/rule-schema";
import type * as Api from "../contract.ts";
import type { Database } from "../database/connect.ts";
import { RuleNotFoundError } from "../errors.ts";
import type { Watcher } from "../watch/contract.ts";
import type { Poller } from "../watch/poller.ts";
import { Catalog, newestFirst, Version } from "./catalog.ts";
import { followStore } from "./follow.ts";
import { asWriter, recordEdits } from "./journal.ts";
import { Judge } from "./judge.ts";
import { type Lineup, lineupOf } from "./lineup.ts";
import { MIGRATIONS, type RuleDatabase, type RuleTables } from "./tables.ts";
import { documentOf, ruleVersion, storedRule } from "./views.ts";
import { applyWrite, planWrite, type Write } from "./write.ts";

export class SqlRuleStore implements Api.RuleStore {
  readonly #database: RuleDatabase;
  readonly #release: () => Promise<void>;
  readonly #judge: Judge;
  readonly #watchers = new Set<Poller>();
  /** Any catalog of the past will do: it only saves fetching and judging everything again. */
  #catalog: Catalog;
  /** Writes take turns in the database anyway, and waiting here holds no connection. */
  #lastWrite: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  static async open<Tables>(
    database: Database<Tables>,
    options: Api.CheckOptions,
    release: () => Promise<void>,
  ) {
    await database.migrate("rules", MIGRATIONS);
    return new SqlRuleStore(database as unknown as Database<RuleTables>, options, release);
  }

  private constructor(database: RuleDatabase, options: Api.CheckOptions, release: () => Promise<void>) {
    this.#database = database;
    this.#release = release;
    this.#judge = new Judge(options);
    this.#catalog = new Catalog(this.#judge);
  }

  async get(id: string): Promise<Api.StoredRule | undefined> {
    const [catalog, lineup] = await this.#read();
    const latest = catalog.latest.get(id);
    return latest && !latest.removed ? storedRule(latest, lineup) : undefined;
  }

  async list(): Promise<Api.StoredRule[]> {
    const [catalog, lineup] = await this.#read();
    return inOrder(catalog.latest).flatMap((latest) => (latest.removed ? [] : [storedRule(latest, lineup)]));
  }

  async documents(): Promise<RuleDocument[]> {
    const [, lineup] = await this.#read();
    return inOrder(lineup.running).map(documentOf);
  }

  async put(document: unknown, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    return this.#writeOne({ ...options, set: this.#judge.admit([document]), remove: [] });
  }

  async remove(id: string, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    if (!isStorableId(id)) throw new RuleNotFoundError(id);
    return this.#writeOne({ ...options, set: [], remove: [id] });
  }

  async push(documents: readonly unknown[], options: Api.PushOptions = {}): Promise<Api.WriteResult[]> {
    if (!Array.isArray(documents)) throw new TypeError("push takes an array of rule documents, and put one.");
    const { prune, dryRun, author, note, drain } = options;
    const write: Write = {
      author,
      note,
      drain,
      set: this.#judge.admit(documents),
      remove: prune ? "others" : [],
    };
    return dryRun ? planWrite(write, ...(await this.#read())) : this.#write(write);
  }

  async history(id: string, { limit }: { limit?: number } = {}): Promise<Api.RuleVersion[]> {
    await recordEdits(this.#open());
    if (!isStorableId(id)) return [];
    const query = newestFirst(this.#database, id);
    const entries = await (Number.isSafeInteger(limit) ? query.limit(Number(limit) + 1) : query).execute();
    const versions = entries.map((entry) => new Version(entry, this.#judge));
    return versions.slice(0, limit).map((version, index) => ruleVersion(version, versions[index + 1]));
  }

  async rollback(id: string, version: number, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    await recordEdits(this.#open());
    const entry =
      isStorableId(id) && Number.isSafeInteger(version)
        ? await newestFirst(this.#database, id).where("version", "=", version).executeTakeFirst()
        : undefined;
    if (!entry || entry.document === null) throw new RuleNotFoundError(id, version);
    const set = [this.#judge.readmit(entry)];
    const note = options.note ?? `Rolled back to version ${version}.`;
    return this.#writeOne({ ...options, note, set, remove: [], always: true });
  }

  async watch(options: Api.StoreWatchOptions): Promise<Watcher> {
    const database = this.#open();
    const start =
      options.after === undefined ? undefined : await Catalog.at(database, this.#judge, options.after);
    const watcher = await followStore(database, start ?? (await this.#read())[0], options);
    if (this.#closed) await watcher.close();
    this.#watchers.add(watcher);
    void watcher.closed.then(() => this.#watchers.delete(watcher));
    return watcher;
  }

  close(): Promise<void> {
    for (const watcher of this.#watchers) void watcher.close();
    this.#closed ??= this.#lastWrite.then(this.#release);
    return this.#closed;
  }

  #open(): RuleDatabase {
    if (this.#closed) throw new Error("The rule store is closed.");
    return this.#database;
  }

  async #read(): Promise<[Catalog, Lineup]> {
    await recordEdits(this.#open());
    const catalog = await this.#catalog.current(this.#database);
    this.#catalog = catalog;
    return [catalog, await lineupOf(catalog, this.#database)];
  }

  async #writeOne(write: Write): Promise<Api.WriteResult> {
    return (await this.#write(write))[0] as Api.WriteResult;
  }

  #write(write: Write): Promise<Api.WriteResult[]> {
    const database = this.#open();
    const ids = write.remove === "others" ? "all" : [...write.set.map(({ id }) => id), ...write.remove];
    const done = this.#lastWrite.then(async () => {
      // The first reading judges every rule, which is too slow to do while other writers wait.
      if (this.#catalog.revision === 0) {
        this.#catalog = await this.#catalog.current(database);
        await lineupOf(this.#catalog, database);
      }
      const { catalog, plan } = await asWriter(database, ids, async (transaction) => {
        const catalog = await this.#catalog.current(transaction);
        const plan = planWrite(write, catalog, await lineupOf(catalog, transaction));
        await applyWrite(transaction, write, plan);
        return { catalog, plan };
      });
      this.#catalog = catalog;
      for (const watcher of this.#watchers) watcher.wake();
      return plan;
    });
    this.#lastWrite = done.catch(() => {});
    return done;
  }
}

function inOrder(versions: ReadonlyMap<string, Version>): Version[] {
  return [...versions.values()].sort((a, b) => (a.entry.id < b.entry.id ? -1 : 1));
}

/** No rule has such an id, and a database would refuse even to look for it. */
function isStorableId(id: string): boolean {
  return !id.includes("\0");
}
