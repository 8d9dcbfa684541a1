import { type KyselyPlugin, sql } from "kysely";
import type { StateDatabase } from "./tables.ts";

const BEAT_MS = 1000;
const BEATS_BEFORE_ASKING = 2;
const BEATS_BEFORE_GIVING_UP = 7;

/**
 * Notices a network that drops packets, long before a statement's deadline. A connection that gives `listener`
 * no answer may only be busy, so the server is then asked through another one. Beats are counted instead of
 * seconds, so that a stall of this process does not pass for the server's silence.
 */
export function watchServer(database: StateDatabase, onLost: (reason: Error) => void) {
  let silentBeats = 0;
  let asking = false;

  async function ask(): Promise<void> {
    asking = true;
    try {
      await sql`select 1`.execute(database.db);
      silentBeats = 0;
    } catch {
      // The silence goes on.
    }
    asking = false;
  }

  const timer = setInterval(() => {
    if (++silentBeats >= BEATS_BEFORE_GIVING_UP) onLost(new Error(`no answer for ${silentBeats} seconds.`));
    else if (silentBeats >= BEATS_BEFORE_ASKING && !asking) void ask();
  }, BEAT_MS).unref();

  const listener: KyselyPlugin = {
    transformQuery: ({ node }) => node,
    async transformResult({ result }) {
      silentBeats = 0;
      return result;
    },
  };
  return { listener, stop: () => clearInterval(timer) };
}
