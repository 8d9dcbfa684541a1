/** Kysely and the drivers load with the first database that needs them, and never for a folder. */
import type { CheckOptions, RuleStore, StoreOptions } from "./contract.ts";
import type { Database, DatabaseOptions } from "./database/connect.ts";
import { warn } from "./watch/poller.ts";

export async function connect<Tables>(url?: string, options?: DatabaseOptions): Promise<Database<Tables>> {
  return (await import("./database/connect.ts")).connect(url, options);
}

/** `url` is a file path (SQLite; `weir.db` by default), `postgres://…` or `mysql://…`. Makes the tables if need be. */
export async function openStore(url?: string, options: StoreOptions = {}): Promise<RuleStore> {
  if (url !== undefined && typeof url !== "string")
    throw new TypeError("openStore takes a file path or a database URL as text, and then its options.");
  const { SqlRuleStore } = await import("./rules/store.ts");
  const database = await connect(url, options);
  try {
    const store = await SqlRuleStore.open(database, options, database.close);
    if (database.warning) warn(database.warning);
    return store;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** A store on a connection that stays open when the store closes. */
export async function openStoreOn<Tables>(
  database: Database<Tables>,
  options: CheckOptions = {},
): Promise<RuleStore> {
  const { SqlRuleStore } = await import("./rules/store.ts");
  return SqlRuleStore.open(database, options, async () => {});
}
