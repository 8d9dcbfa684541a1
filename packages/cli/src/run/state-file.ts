import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { counted } from "@weir/authoring";
import type { Snapshot } from "@weir/engine";
import type { RunFlags } from "./flags.ts";
import { writeAtomically } from "./write-atomically.ts";

interface State {
  snapshot: Snapshot;
  /** Where an interrupted run over files stopped. The readers give the same records for the same files. */
  stopped?: { files: string[]; input: string; records: number };
}

const FORMAT = "weir-state";
const VERSION = 1;

/** The file of `--state`: the engine's snapshot under a checksum. Opening it reads and checks it. */
export class StateFile {
  readonly #name: string;
  readonly #path: string;
  readonly #flags: RunFlags;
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
    if (existsSync(this.#path)) this.#state = this.#read();
  }

  get snapshot(): Snapshot | undefined {
    return this.#state?.snapshot;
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

  save(snapshot: Snapshot, stoppedAt: number | undefined): void {
    const input = this.#input;
    const state: State = { snapshot };
    if (stoppedAt !== undefined && input !== undefined) {
      state.stopped = { files: this.#flags.events ?? [], input, records: stoppedAt };
    }
    try {
      const body = JSON.stringify(state);
      writeAtomically(this.#path, [
        `{"format":"${FORMAT}","version":${VERSION},"sha256":"${sha256(body)}","state":`,
        body,
        "}\n",
      ]);
    } catch (error) {
      throw new Error(`The state file ${this.#name} cannot be written: ${(error as Error).message}`);
    }
  }

  remove(): void {
    rmSync(this.#path, { force: true });
  }

  refusal(fault: string): Error {
    return new Error(
      `The state file ${this.#name} ${fault}. It is left as it is. Restore it, or remove it to start afresh.`,
    );
  }

  #read(): State {
    if (!statSync(this.#path).isFile())
      throw new Error(`The state file ${this.#name} is not a regular file.`);
    const text = readFileSync(this.#path, "utf8");
    let file: { format?: unknown; version?: unknown; sha256?: unknown; state?: State } | null;
    try {
      file = JSON.parse(text);
    } catch {
      throw this.refusal("is damaged: it is not whole JSON");
    }
    if (file?.format !== FORMAT) throw this.refusal("is damaged, or was not written by weir run");
    if (file.version !== VERSION) throw this.refusal("was written by another version of Weir");
    if (file.state === undefined || file.sha256 !== sha256(JSON.stringify(file.state))) {
      throw this.refusal("is damaged: its checksum does not fit");
    }
    return file.state;
  }
}

function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** Differs whenever the records might. Undefined for a pipe, which does not start over. */
function identifyInput({ events = ["-"], sort, skipLines, timeField }: RunFlags): string | undefined {
  const files = events.map((path) => {
    const status = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
    return status?.isFile() ? [realpathSync(path), status.size, status.mtimeMs] : undefined;
  });
  return files.includes(undefined) ? undefined : sha256(JSON.stringify([files, sort, skipLines, timeField]));
}
