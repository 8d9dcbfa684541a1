import type { ListEdit } from "@weir/engine";
import { InvalidRulesError, type RuleDocument } from "@weir/rule-schema";
import type * as Api from "../contract.ts";
import type { Database } from "../database/connect.ts";
import { RuleNotFoundError } from "../errors.ts";
import { wholeDocument, withItems } from "../lists/contents.ts";
import { ItemReader } from "../lists/item-log.ts";
import { pageOf } from "../lists/items.ts";
import type { Watcher } from "../watch/contract.ts";
import type { Poller } from "../watch/poller.ts";
import { Catalog, newestFirst, Version } from "./catalog.ts";
import {
  draftDocuments,
  draftEnabled,
  draftListChange,
  requirePassingTests,
  validOfKind,
} from "./drafting.ts";
import { followStore } from "./follow.ts";
import { asWriter, recordEdits } from "./journal.ts";
import { Judge, type Verdict } from "./judge.ts";
import { lineupOf } from "./lineup.ts";
import { MIGRATIONS, type RuleDatabase, type RuleTables } from "./tables.ts";
import { ruleVersion, storedRule } from "./views.ts";
import { applyWrite, type Draft, planWrite, type Standing, type Write } from "./write.ts";

/** A write as it is asked for, before the store is locked and read. */
interface Request extends Omit<Write, "set" | "remove"> {
  /** The ids that `draft` writes. */
  ids: readonly string[];
  draft(standing: Standing): Promise<Draft[]> | Draft[];
  /** The documents whose tests must pass. */
  tested?: readonly Verdict[];
  remove?: readonly string[] | "others";
  dryRun?: boolean;
}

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
    const tables = database as unknown as Database<RuleTables>;
    return new SqlRuleStore({ ...tables, lists: new ItemReader() }, options, release);
  }

  private constructor(database: RuleDatabase, options: Api.CheckOptions, release: () => Promise<void>) {
    this.#database = database;
    this.#release = release;
    this.#judge = new Judge(options);
    this.#catalog = new Catalog(this.#judge);
  }

  async get(id: string, { abridge }: Api.ReadOptions = {}): Promise<Api.StoredRule | undefined> {
    const { database, catalog, lineup } = await this.#read();
    const latest = catalog.latest.get(id);
    return latest && !latest.removed ? storedRule(database, latest, lineup, abridge) : undefined;
  }

  async list({ abridge }: Api.ReadOptions = {}): Promise<Api.StoredRule[]> {
    const { database, catalog, lineup } = await this.#read();
    const present = inOrder(catalog.latest).filter(({ removed }) => !removed);
    return Promise.all(present.map((latest) => storedRule(database, latest, lineup, abridge)));
  }

  async documents(): Promise<RuleDocument[]> {
    const { database, lineup } = await this.#read();
    return Promise.all(inOrder(lineup.running).map(({ verdict }) => wholeDocument(database, verdict)));
  }

  async listItems(id: string, query: Api.ItemQuery = {}): Promise<Api.ItemPage> {
    const standing = await this.#read();
    const page = await withItems(standing.database, validOfKind(standing, id, "list"), (items) =>
      pageOf(items, query),
    );
    return { ...page, version: standing.catalog.latest.get(id)?.entry.version ?? 0 };
  }

  async put(document: unknown, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    return this.#writeOne({ ...writeOptions(options), ...storing(this.#judge.admit([document])) });
  }

  async remove(id: string, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    if (!isStorableId(id)) throw new RuleNotFoundError(id);
    return this.#writeOne({ ...writeOptions(options), ...storing([]), remove: [id] });
  }

  async push(documents: readonly unknown[], options: Api.PushOptions = {}): Promise<Api.WriteResult[]> {
    if (!Array.isArray(documents)) throw new TypeError("push takes an array of rule documents, and put one.");
    const { prune, dryRun, author, note, drain } = options;
    return this.#write({
      author,
      note,
      drain,
      dryRun,
      ...storing(this.#judge.admit(documents)),
      remove: prune ? "others" : [],
    });
  }

  async changeList(
    id: string,
    { add = [], remove = [] }: ListEdit,
    options: Api.WriteOptions = {},
  ): Promise<Api.WriteResult> {
    if (!isStorableId(id)) throw new RuleNotFoundError(id, undefined, "list");
    const change = {
      add: this.#judge.admitItems(id, "add", add),
      remove: this.#judge.admitItems(id, "remove", remove),
    };
    const draft = (standing: Standing) => draftListChange(standing, this.#judge, id, change);
    return this.#writeOne({ ...writeOptions(options), ids: [id], draft });
  }

  async setEnabled(
    ids: readonly string[],
    enabled: boolean,
    { author, note, drain }: Api.ChangeNote = {},
  ): Promise<Api.WriteResult[]> {
    const distinct = [...new Set(ids)];
    for (const id of distinct) if (!isStorableId(id)) throw new RuleNotFoundError(id);
    return this.#write({
      author,
      note,
      drain,
      ids: distinct,
      draft: (standing) => draftEnabled(standing, distinct, enabled),
    });
  }

  async history(id: string, { limit }: { limit?: number } = {}): Promise<Api.RuleVersion[]> {
    await recordEdits(this.#open());
    if (!isStorableId(id)) return [];
    const query = newestFirst(this.#database, id);
    const entries = await (Number.isSafeInteger(limit) ? query.limit(Number(limit) + 1) : query).execute();
    const versions = entries.map((entry) => new Version(entry, this.#judge));
    const history: Api.RuleVersion[] = [];
    for (const [index, version] of versions.slice(0, limit).entries())
      history.push(await ruleVersion(this.#database, version, versions[index + 1]));
    return history;
  }

  async rollback(id: string, version: number, options: Api.WriteOptions = {}): Promise<Api.WriteResult> {
    await recordEdits(this.#open());
    const entry =
      isStorableId(id) && Number.isSafeInteger(version)
        ? await newestFirst(this.#database, id).where("version", "=", version).executeTakeFirst()
        : undefined;
    if (!entry || entry.document === null) throw new RuleNotFoundError(id, version);
    const verdict = this.#judge.judge(entry);
    if (verdict.errors.length > 0) throw new InvalidRulesError(verdict.errors);
    const note = options.note ?? `Rolled back to version ${version}.`;
    return this.#writeOne({ ...writeOptions(options), note, ...storing([verdict]), always: true });
  }

  async watch(options: Api.StoreWatchOptions): Promise<Watcher> {
    const database = this.#open();
    const start =
      options.after === undefined ? undefined : await Catalog.at(database, this.#judge, options.after);
    const watcher = await followStore(database, start ?? (await this.#read()).catalog, options);
    if (this.#closed) await watcher.close();
    this.#watchers.add(watcher);
    void watcher.closed.then(() => this.#watchers.delete(watcher));
    return watcher;
  }

  close(): Promise<void> {
    for (const watcher of this.#watchers) void watcher.close();
    this.#closed ??= this.#lastWrite.then(() => {
      this.#database.lists.clear();
      return this.#release();
    });
    return this.#closed;
  }

  #open(): RuleDatabase {
    if (this.#closed) throw new Error("The rule store is closed.");
    return this.#database;
  }

  async #read(): Promise<Standing> {
    await recordEdits(this.#open());
    return this.#standing(this.#database);
  }

  async #standing(database: RuleDatabase, request?: Request): Promise<Standing> {
    const catalog = await this.#catalog.current(database);
    // What a transaction has seen may yet be rolled back.
    if (database === this.#database) this.#catalog = catalog;
    return {
      database,
      catalog,
      lineup: await lineupOf(catalog, database, request && removedBy(request, catalog)),
    };
  }

  async #writeOne(request: Request): Promise<Api.WriteResult> {
    return (await this.#write(request))[0] as Api.WriteResult;
  }

  #write(request: Request): Promise<Api.WriteResult[]> {
    const database = this.#open();
    const { ids, remove = [], tested = [] } = request;
    const writeFor = async (standing: Standing): Promise<Write> => ({
      ...request,
      set: await request.draft(standing),
      remove: removedBy(request, standing.catalog),
    });
    const done = this.#lastWrite.then(async () => {
      // Judging the stored rules and testing the new ones is too slow to do while other writers wait.
      await recordEdits(database);
      const before = await this.#standing(database, request);
      await requirePassingTests(before, this.#judge, tested);
      if (request.dryRun) return planWrite(await writeFor(before), before);

      const plan = await asWriter(
        database,
        remove === "others" ? "all" : [...ids, ...remove],
        async (transaction) => {
          const standing = await this.#standing(transaction, request);
          const write = await writeFor(standing);
          const plan = planWrite(write, standing);
          await applyWrite(transaction, write, plan);
          return plan;
        },
      );
      for (const watcher of this.#watchers) watcher.wake();
      return plan;
    });
    this.#lastWrite = done.catch(() => {});
    return done;
  }
}

function storing(verdicts: readonly Verdict[]): Pick<Request, "ids" | "draft" | "tested"> {
  return {
    ids: verdicts.map(({ id }) => id),
    tested: verdicts,
    draft: (standing) => draftDocuments(standing, verdicts),
  };
}

function writeOptions({ author, note, drain, expectedVersion }: Api.WriteOptions): Api.WriteOptions {
  return { author, note, drain, expectedVersion };
}

function removedBy({ ids, remove = [] }: Request, { latest }: Catalog): readonly string[] {
  if (remove !== "others") return remove;
  const written = new Set(ids);
  return inOrder(latest).flatMap(({ entry, removed }) =>
    removed || written.has(entry.id) ? [] : [entry.id],
  );
}

function inOrder(versions: ReadonlyMap<string, Version>): Version[] {
  return [...versions.values()].sort((a, b) => (a.entry.id < b.entry.id ? -1 : 1));
}

/** No rule has such an id, and a database would refuse even to look for it. */
function isStorableId(id: string): boolean {
  return !id.includes("\0");
}
