/**
 * The bytes of a state file. Version 2 is lines of JSON: a head, the engine's pieces, and the checksum of all
 * that, so that no string has to hold a whole state. Version 1 was one JSON value with the checksum inside.
 */

import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync } from "node:fs";
import type { Snapshot } from "@weir/engine";

/** Where an interrupted run over files stopped. The readers give the same records for the same files. */
export interface Stop {
  files: string[];
  input: string;
  records: number;
}

export interface State {
  snapshot: Snapshot | Iterable<string>;
  stopped?: Stop | undefined;
  /** The latest time of any event so far. Version 1 lacks it. */
  latest?: number | undefined;
}

/** The message completes "The state file …". */
export class StateFault extends Error {}

const FORMAT = "weir-state";
const VERSION = 2;
const BLOCK = 2 ** 20;

export function* stateLines(pieces: Iterable<string>, rest: Omit<State, "snapshot">): Generator<string> {
  const hash = createHash("sha256");
  for (const lines of [[JSON.stringify({ format: FORMAT, version: VERSION, ...rest })], pieces]) {
    for (const line of lines) {
      hash.update(line);
      yield `${line}\n`;
    }
  }
  yield `${checksumLine(hash.digest("hex"))}\n`;
}

/** Checks the whole file first. The snapshot's lines are read again when the engine asks for them. */
export function readState(path: string): State {
  const [first = ""] = linesOf(path);
  const head = parsed(first) ?? parsed(readFileSync(path, "utf8"));
  if (head === undefined) throw new StateFault("is damaged: it is not whole JSON");
  if (head.format !== FORMAT) throw new StateFault("is damaged, or was not written by weir run");
  if (head.version === 1) {
    if (head.state === undefined || head.sha256 !== sha256(JSON.stringify(head.state))) throw badChecksum();
    return head.state as State;
  }
  if (head.version !== VERSION) throw new StateFault("was written by another version of Weir");

  const hash = createHash("sha256");
  let last = "";
  let count = 0;
  for (const line of linesOf(path)) {
    hash.update(last);
    last = line;
    count++;
  }
  if (last !== checksumLine(hash.digest("hex"))) throw badChecksum();
  function* pieces(): Generator<string> {
    let number = 0;
    for (const line of linesOf(path)) if (++number > 1 && number < count) yield line;
  }
  const { stopped, latest } = head as Partial<State>;
  return { snapshot: { [Symbol.iterator]: pieces }, stopped, latest };
}

export function sha256(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

function checksumLine(digest: string): string {
  return `{"sha256":"${digest}"}`;
}

function badChecksum(): StateFault {
  return new StateFault("is damaged: its checksum does not fit");
}

function parsed(text: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Without the CR that a checkout on Windows may add. JSON holds none of its own. */
function* linesOf(path: string): Generator<string> {
  const file = openSync(path, "r");
  const textOf = (parts: Buffer[]) => Buffer.concat(parts).toString().trimEnd();
  try {
    let parts: Buffer[] = [];
    for (;;) {
      const buffer = Buffer.allocUnsafe(BLOCK);
      let block = buffer.subarray(0, readSync(file, buffer));
      if (block.length === 0) break;
      for (let end = block.indexOf(10); end >= 0; end = block.indexOf(10)) {
        yield textOf([...parts, block.subarray(0, end)]);
        parts = [];
        block = block.subarray(end + 1);
      }
      if (block.length > 0) parts.push(block);
    }
    if (parts.length > 0) yield textOf(parts);
  } finally {
    closeSync(file);
  }
}
