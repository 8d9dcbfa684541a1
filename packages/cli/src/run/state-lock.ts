import { randomUUID } from "node:crypto";
import { lstatSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";

const TOUCHED_EVERY_MS = 10_000;
/** Nobody can ask another machine whether its run is alive, and a process id may have been given out again. */
const ABANDONED_AFTER_MS = 5 * 60_000;
/** A lock is empty only between its creation and the write that follows at once. */
const EMPTY_FOR_MS = 2000;

/** Keeps a second run from a state file, by a file beside it. The lock of a run that died is taken over. */
export class StateLock {
  readonly #path: string;
  readonly #name: string;
  readonly #text = JSON.stringify({ pid: process.pid, host: hostname(), token: randomUUID() });
  readonly #timer: NodeJS.Timeout;

  /** Throws if another run has the lock. `name` is the state file as the user wrote it. */
  constructor(statePath: string, name: string) {
    this.#path = `${statePath}.lock`;
    this.#name = name;
    while (!this.#create()) this.#removeIfAbandoned();
    this.#timer = setInterval(() => this.#touch(), TOUCHED_EVERY_MS).unref();
    process.once("exit", this.release);
  }

  /** A run that was suspended for long may have lost its lock, and must not overwrite its successor's state. */
  insistOnHolding(): void {
    if (textOf(this.#path) !== this.#text)
      throw new Error(`Another run has taken over the state file ${this.#name}.`);
  }

  readonly release = (): void => {
    clearInterval(this.#timer);
    process.off("exit", this.release);
    if (textOf(this.#path) === this.#text) rmSync(this.#path, { force: true });
  };

  #create(): boolean {
    try {
      writeFileSync(this.#path, this.#text, { flag: "wx" });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw new Error(`The state file ${this.#name} cannot be locked: ${(error as Error).message}`);
    }
  }

  #removeIfAbandoned(): void {
    const text = textOf(this.#path);
    const touched = statSync(this.#path, { throwIfNoEntry: false })?.mtimeMs;
    if (touched === undefined && lstatSync(this.#path, { throwIfNoEntry: false }) === undefined) return;
    const { pid, host } = holderIn(text);
    const idle = Date.now() - (touched ?? 0);
    const died = host === hostname() && (pid === process.pid || !isAlive(Number(pid)));
    if (!died && idle < (text === "" ? EMPTY_FOR_MS : ABANDONED_AFTER_MS)) {
      const holder = pid === undefined ? "" : ` (process ${pid} on ${host})`;
      throw new Error(
        `The state file ${this.#name} is locked, since another run is using it${holder}. Wait for that run, or if there is none, remove ${this.#name}.lock.`,
      );
    }
    // Moved aside rather than removed, so that a lock which a rival has made in the meantime can be put back.
    const aside = `${this.#path}.${randomUUID()}.tmp`;
    try {
      renameSync(this.#path, aside);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return;
      throw error;
    }
    if (textOf(aside) === text) rmSync(aside);
    else renameSync(aside, this.#path);
  }

  #touch(): void {
    try {
      utimesSync(this.#path, new Date(), new Date());
    } catch {
      // A lock that is gone is noticed before the state is saved.
    }
  }
}

function textOf(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

function holderIn(text = ""): { pid?: unknown; host?: unknown } {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
