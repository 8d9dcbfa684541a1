import { accessSync, constants, existsSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { counted } from "@weir/authoring";
import type { RunFlags } from "./flags.ts";
import { readState, type State, StateFault, sha256, stateLines } from "./state-format.ts";
import { StateLock } from "./state-lock.ts";
import { writeAtomically } from "./write-atomically.ts";

/** The file of `--state`: the engine's snapshot under a checksum. Opening it locks, reads and checks it. */
export class StateFile {
  readonly #name: string;
  readonly #path: string;
  readonly #flags: RunFlags;
  readonly #lock: StateLock;
  readonly #state: State | undefined;
  readonly #input: string | undefined;

  constructor(name: string, flags: RunFlags) {
    this.#name = name;
    this.#flags = flags;
    this.#path = existsSync(name) ? realpathSync(name) : resolve(name);
    this.#input = identifyInput(flags);
    try {
      accessSync(dirname(this.#path), constants.W_OK);
    } catch {
      throw new Error(`The state file ${name} cannot be written: its folder is missing or read-only.`);
    }
    if (statSync(this.#path, { throwIfNoEntry: false })?.isFile() === false)
      throw new Error(`The state file ${name} is not a regular file.`);
    this.#lock = new StateLock(this.#path, name);
    if (existsSync(this.#path)) this.#state = this.#read();
  }

  get snapshot(): State["snapshot"] | undefined {
    return this.#state?.snapshot;
  }

  get latest(): number | undefined {
    return this.#state?.latest;
  }

  /** How many records to pass over because an interrupted run over the same files has dealt with them. */
  resumeAt(say: (message: string) => void): number {
    const stopped = this.#state?.stopped;
    if (stopped === undefined) return 0;
    const where = `after ${counted(stopped.records, "event")} of ${stopped.files.join(", ")}`;
    if (stopped.input === this.#input) {
      say(`Going on ${where}, where the last run was interrupted.`);
      return stopped.records;
    }
    say(
      `warning: The last run was interrupted ${where}. This run has other or changed files, and reads all of them.`,
    );
    return 0;
  }

  save(pieces: Iterable<string>, latest: number, stoppedAt: number | undefined): void {
    const input = this.#input;
    const files = this.#flags.events ?? [];
    const stopped =
      stoppedAt === undefined || input === undefined ? undefined : { files, input, records: stoppedAt };
    this.#lock.insistOnHolding();
    try {
      writeAtomically(
        this.#path,
        stateLines(pieces, { stopped, latest: Number.isFinite(latest) ? latest : undefined }),
      );
    } catch (error) {
      throw new Error(`The state file ${this.#name} cannot be written: ${(error as Error).message}`);
    }
  }

  remove(): void {
    this.#lock.insistOnHolding();
    rmSync(this.#path, { force: true });
  }

  unlock(): void {
    this.#lock.release();
  }

  refusal(fault: string): Error {
    return new Error(
      `The state file ${this.#name} ${fault}. It is left as it is. Restore it, or remove it to start afresh.`,
    );
  }

  #read(): State {
    try {
      return readState(this.#path);
    } catch (error) {
      throw error instanceof StateFault ? this.refusal(error.message) : error;
    }
  }
}

/** Differs whenever the records might. Undefined for a pipe, which does not start over. */
function identifyInput(flags: RunFlags): string | undefined {
  const { events = ["-"], sort, skipLines, timeField, timeParts, eventsPath, linePattern } = flags;
  // Only when given, so that a state from before these flags existed still fits its files.
  const newer = [timeParts, eventsPath, linePattern].filter((value) => value !== undefined);
  const files = events.map((path) => {
    const status = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
    return status?.isFile() ? [realpathSync(path), status.size, status.mtimeMs] : undefined;
  });
  return files.includes(undefined)
    ? undefined
    : sha256(JSON.stringify([files, sort, skipLines, timeField, ...newer]));
}
