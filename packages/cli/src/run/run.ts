import { createEngine, type Engine, InvalidSnapshotError } from "@weir/engine";
import { LIVE_OPTIONS } from "@weir/runtime";
import { EXIT_FAILED, UsageError } from "../failure.ts";
import { engineOptionsFrom } from "../flags/time.ts";
import { Feed } from "./feed.ts";
import type { RunFlags } from "./flags.ts";
import { onInterrupt } from "./interrupt.ts";
import { openEvents } from "./open-input.ts";
import { OutputClosed, ResultOutput } from "./output.ts";
import { loadRuleSet, type RuleSet } from "./rule-set.ts";
import { StateFile } from "./state-file.ts";
import { StatusLine } from "./status-line.ts";
import { Summary } from "./summary.ts";
import { createView } from "./views/create-view.ts";

export async function run(patterns: string[], flags: RunFlags): Promise<void> {
  checkFlags(patterns, flags);
  const rules = await loadRuleSet(patterns, flags);
  const state = flags.state === undefined ? undefined : new StateFile(flags.state, flags);
  const engine = openEngine(rules, flags, state);
  const status = new StatusLine(process.stderr);
  const summary = new Summary(engine, rules, flags, status);
  const output = new ResultOutput(process.stdout, createView(rules, flags), status);
  const latestBefore = state?.latest ?? engine.watermark;
  const feed = new Feed(engine, output, summary, flags, latestBefore);
  const interrupt = onInterrupt();

  const batches = openEvents(flags, {
    rules: () => rules.documents,
    functions: rules.functions,
    check: rules.checkEvent,
    signal: AbortSignal.any([interrupt.signal, output.closed]),
    timeBefore: Number.isFinite(latestBefore) ? latestBefore : undefined,
    onWarning(message, { taken }) {
      summary.warn(message);
      feed.noteSettings(taken);
    },
    onProgress: (read, total) => status.progress(read, total, summary.events),
  });
  if (flags.events === undefined && process.stdin.isTTY) {
    status.say("Reading events from the keyboard, as no --events was given. Ctrl-D ends the input.");
  }
  const skipped = state?.resumeAt((message) => status.say(message)) ?? 0;
  const watcher = flags.watch
    ? await (await import("./watch-rules.ts")).watchRules(rules, engine, status, flags.drain === true)
    : undefined;

  try {
    await feed.pump(batches, skipped, interrupt.signal).finally(() => watcher?.close());
    const interrupted = interrupt.signal.aborted;
    const carried = state !== undefined && (interrupted || !flags.finish);
    // What waits for `--lateness` stays in the state, since the next file may hold events to put before it.
    if (!interrupted && !carried) feed.endInput(flags.keepOpen === true);
    // The state moves on only once its results are out: a crash between the two repeats them, and loses none.
    await output.finish();
    if (carried) state.save(engine.snapshotPieces(), feed.latest, interrupted ? feed.position : undefined);
    else state?.remove();
    summary.print({ interrupted, carried });
    process.exitCode = interrupt.exitCode ?? (summary.errors > 0 ? EXIT_FAILED : 0);
  } catch (error) {
    await output.flush().catch(() => undefined);
    status.clear();
    if (state !== undefined) status.say(`The run did not finish, so ${flags.state} is left as it was.`);
    const cause = output.closed.aborted ? output.closed.reason : error;
    if (!(cause instanceof OutputClosed)) throw cause;
  } finally {
    interrupt.release();
    state?.unlock();
  }
}

function checkFlags(patterns: string[], flags: RunFlags): void {
  if (patterns.includes("-") && (flags.events ?? ["-"]).includes("-")) {
    throw new UsageError("Rules and events cannot both come from standard input. Add --events FILE.");
  }
  if (patterns.includes("-") && flags.watch) throw new UsageError("--watch needs rules in files.");
  if (flags.finish && flags.state === undefined) throw new UsageError("--finish needs --state.");
  if (flags.drain && !flags.watch) throw new UsageError("--drain needs --watch.");
}

function openEngine(rules: RuleSet, flags: RunFlags, state: StateFile | undefined): Engine {
  const options = {
    ...engineOptionsFrom(flags),
    ...LIVE_OPTIONS,
    rules: rules.documents,
    functions: rules.functions,
  };
  if (state?.snapshot === undefined) return createEngine(options);
  try {
    return createEngine({ ...options, snapshot: state.snapshot });
  } catch (error) {
    throw error instanceof InvalidSnapshotError
      ? state.refusal(`cannot be opened (${error.message})`)
      : error;
  }
}
