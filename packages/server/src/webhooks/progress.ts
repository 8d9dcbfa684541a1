import type { Ledger } from "../state/ledger.ts";
import type { Connection, WebhookRow } from "../state/tables.ts";

type Position = Omit<WebhookRow, "service" | "name">;

/** Where one webhook stands. `now` changes in memory, and `save` stores it. */
export class Progress {
  readonly now: Position;
  readonly #ledger: Ledger;
  readonly #key: Pick<WebhookRow, "service" | "name">;
  #saved: string | undefined;
  /** Changes to the list of results set aside, which commit together with the cursor. */
  readonly #unsaved: ((db: Connection) => Promise<unknown>)[] = [];
  #lastSave: Promise<unknown> = Promise.resolve();

  /** A new webhook gets the results from now on. */
  static async load(ledger: Ledger, name: string): Promise<Progress> {
    const stored = await ledger.connection
      .selectFrom("weir_webhooks")
      .select(["delivered", "sending", "paused", "retry_at", "set_aside"])
      .where("service", "=", ledger.row.name)
      .where("name", "=", name)
      .executeTakeFirst();
    return new Progress(ledger, name, stored);
  }

  private constructor(ledger: Ledger, name: string, stored: Position | undefined) {
    this.#ledger = ledger;
    this.#key = { service: ledger.row.name, name };
    this.#saved = JSON.stringify(stored);
    this.now = stored ?? {
      delivered: ledger.row.last_result,
      sending: 0,
      paused: 0,
      retry_at: 0,
      set_aside: 0,
    };
  }

  setAside(result: number, status: number): void {
    this.now.set_aside++;
    const row = { ...this.#key, result, status, written_at: Date.now() };
    this.#unsaved.push((db) => db.insertInto("weir_set_aside").values(row).execute());
  }

  /** What was set aside after `cursor` gets another try, and so leaves the list. */
  moveTo(cursor: number): void {
    const { service, name } = this.#key;
    Object.assign(this.now, { delivered: cursor, sending: 0 });
    this.#unsaved.push((db) =>
      db
        .deleteFrom("weir_set_aside")
        .where("service", "=", service)
        .where("name", "=", name)
        .where("result", ">", cursor)
        .execute(),
    );
  }

  save(): Promise<void> {
    const done = this.#lastSave.then(() => this.#write());
    this.#lastSave = done.catch(() => {});
    return done;
  }

  async #write(): Promise<void> {
    const position = { ...this.now };
    const changes = [...this.#unsaved];
    if (changes.length === 0 && JSON.stringify(position) === this.#saved) return;
    const { service, name } = this.#key;
    await this.#ledger.write(async (db) => {
      for (const change of changes) await change(db);
      await db.deleteFrom("weir_webhooks").where("service", "=", service).where("name", "=", name).execute();
      await db
        .insertInto("weir_webhooks")
        .values({ service, name, ...position })
        .execute();
      return {};
    });
    this.#unsaved.splice(0, changes.length);
    this.#saved = JSON.stringify(position);
  }
}
