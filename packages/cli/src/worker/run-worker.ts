import { type RuleSource, startWorker, type WorkerOptions, WorkerOptionsError } from "@weir/kafka";
import { openStore, watchFolder } from "@weir/store";
import { UsageError } from "../failure.ts";
import { type LimitFlags, limitsFrom } from "../flags/limits.ts";
import { functionsFrom, loadRules, type RuleFlags } from "../flags/rules.ts";
import { engineOptionsFrom, type TimeFlags } from "../flags/time.ts";
import { registryFrom, type SecurityFlags, saslFrom, tlsFrom } from "./security.ts";

/** Most flags are named as the options are. */
export type WorkerFlags = Omit<WorkerOptions, "brokers" | "rules" | "functions" | "tls" | keyof TimeFlags> &
  RuleFlags &
  LimitFlags &
  TimeFlags &
  SecurityFlags & { brokers: string; db?: string };

async function openRules(patterns: string[], flags: WorkerFlags) {
  if (patterns.length > 0 === (flags.db !== undefined)) {
    throw new UsageError("Name either rule files or, with --db, a store of rules.");
  }
  const limits = limitsFrom(flags);
  if (flags.db !== undefined) {
    const functions = await functionsFrom(flags);
    const store = await openStore(flags.db, { functions, limits });
    return { rules: store, functions, close: () => store.close() };
  }
  // A faulty rule stops the start. Later, it is logged and its last good version runs on.
  const { functions } = await loadRules(patterns, flags, { limits });
  const rules: RuleSource = { watch: (options) => watchFolder(patterns, { ...options, functions, limits }) };
  return { rules, functions, close() {} };
}

export async function runWorker(patterns: string[], flags: WorkerFlags): Promise<void> {
  const brokers = flags.brokers.split(",").map((broker) => broker.trim());
  const connection = {
    brokers,
    tls: tlsFrom(flags),
    sasl: await saslFrom(flags),
    schemaRegistry: registryFrom(flags),
  };
  const { rules, functions, close } = await openRules(patterns, flags);
  try {
    const worker = await startWorker({
      ...flags,
      ...engineOptionsFrom(flags),
      ...connection,
      limits: flags.limit,
      rules,
      functions,
    });
    // A second signal finds no listener, and ends the process at once.
    const stop = () => {
      process.off("SIGTERM", stop).off("SIGINT", stop);
      worker.stop();
    };
    process.on("SIGTERM", stop).on("SIGINT", stop);
    await worker.done;
  } catch (error) {
    throw error instanceof WorkerOptionsError ? new UsageError(error.message) : error;
  } finally {
    await close();
  }
}
