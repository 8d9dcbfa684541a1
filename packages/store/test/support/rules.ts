import { onTestFinished } from "vitest";
import { runSql } from "../../../../test/support/databases.ts";
import { openStore } from "../../src/index.ts";

export function rule(id, where = "kind == a", rest = {}) {
  return { id, pattern: [{ name: "first", where }], ...rest };
}

/** Needs an `a` and then a `b`, so that it holds a partial match between them. */
export function pair(id, rest = {}) {
  return {
    id,
    within: "1h",
    pattern: [
      { name: "a", where: "kind == a" },
      { name: "b", where: "kind == b" },
    ],
    ...rest,
  };
}

export function closing(closable) {
  onTestFinished(() => closable.close());
  return closable;
}

export async function open(url, options) {
  return closing(await openStore(url, options));
}

const text = (document) => (typeof document === "string" ? document : JSON.stringify(document));

export const insertRow =
  (id, document, version = 1) =>
  (sql) =>
    sql`insert into weir_rules (id, version, document) values (${id}, ${version}, ${text(document)})`;
export const updateRow = (id, document) => (sql) =>
  sql`update weir_rules set document = ${text(document)} where id = ${id}`;
export const deleteRow = (id) => (sql) => sql`delete from weir_rules where id = ${id}`;

export async function storedIds(url) {
  return (await runSql(url, "select id from weir_rules order by id")).map(({ id }) => id);
}

/** Starts a watcher that looks only when it is refreshed, and keeps all that it hands over. */
export async function record(watch, options = {}) {
  const seen = { batches: [], invalid: [], errors: [], running: new Map() };
  const watcher = await watch({
    interval: 3_600_000,
    onChange(batch) {
      seen.batches.push(batch);
      for (const id of batch.remove) seen.running.delete(id);
      for (const document of batch.set) seen.running.set(document.id, document);
    },
    onInvalid: (invalid) => seen.invalid.push(invalid),
    onError: (error) => seen.errors.push(error),
    ...options,
  });
  closing(watcher);
  return {
    ...seen,
    watcher,
    /** The documents that run after one more look, in order of id. */
    async look() {
      await watcher.refresh();
      return [...seen.running.keys()].sort().map((id) => seen.running.get(id));
    },
  };
}

export const recordStore = (store, options) => record((all) => store.watch(all), options);

export const PATIENTLY = { timeout: 60_000, interval: 20 };
