import type { AddressInfo } from "node:net";
import { connect, openStore, openStoreOn } from "@weir/store";
import type { FastifyInstance } from "fastify";
import { createApp } from "./http/app.ts";
import { createLog, reasonOf } from "./log.ts";
import { createMetrics, type Metrics } from "./metrics.ts";
import type { ServiceOptions } from "./options.ts";
import { Supervisor } from "./owner/supervisor.ts";
import { ResultFeed } from "./results/feed.ts";
import { resolveSettings, type Settings } from "./settings.ts";
import { migrateState, type Tables } from "./state/tables.ts";

/** On stopping, requests under way get this long. */
const STOP_PATIENCE_MS = 5000;

export interface Service {
  /** Where it listens, such as `http://127.0.0.1:8080`. */
  readonly url: string;
  /** Answers the requests under way, writes a checkpoint, and gives up ownership. */
  close(): Promise<void>;
}

/** Resolves once the service listens, and, unless it is a standby, takes events. */
export async function startService(options: ServiceOptions = {}): Promise<Service> {
  const settings = resolveSettings(options);
  const log = createLog(options.log);
  const closers: (() => unknown)[] = [];
  let closed: Promise<void> | undefined;
  async function closeAll(): Promise<void> {
    for (const close of closers.reverse()) await close();
  }

  try {
    const database = await connect<Tables>(settings.stateDb);
    closers.push(database.close);
    await migrateState(database);
    if (database.warning) log("warn", database.warning);
    const checks = { functions: settings.functions, limits: settings.engine.limits };
    const store = await (settings.db === settings.stateDb
      ? openStoreOn(database, checks)
      : openStore(settings.db, checks));
    closers.push(() => store.close());

    const metrics: Metrics = createMetrics(() => supervisor.term);
    const feed = new ResultFeed(database.db, settings.name);
    const context = { settings, dialect: database.dialect, store, metrics, log, feed };
    const supervisor = new Supervisor(context, database);
    closers.push(() => supervisor.stop());
    await supervisor.start();

    const stopping = new AbortController();
    const app = createApp({ ...context, supervisor, database, stopping: stopping.signal });
    closers.push(async () => {
      supervisor.beginStopping();
      stopping.abort();
      const timer = setTimeout(() => app.server.closeAllConnections(), STOP_PATIENCE_MS);
      await app.close();
      clearTimeout(timer);
    });
    const url = await listen(app, settings);
    log("info", `Listening on ${url}`, { url });
    return { url, close: () => (closed ??= closeAll().then(() => log("info", "Stopped."))) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function listen(app: FastifyInstance, { access: { host }, port }: Settings): Promise<string> {
  const name = host.includes(":") ? `[${host}]` : host;
  try {
    await app.listen({ host, port });
  } catch (error) {
    const inUse = (error as { code?: string }).code === "EADDRINUSE";
    throw new Error(
      `Cannot listen on ${name}:${port}: ${inUse ? "it is in use. Choose another --port." : reasonOf(error)}`,
    );
  }
  return `http://${name}:${(app.server.address() as AddressInfo).port}`;
}
