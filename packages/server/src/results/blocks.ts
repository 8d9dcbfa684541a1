import type { Result } from "@weir/engine";
import { reasonOf } from "../log.ts";
import type { StoredRecord } from "../state/records.ts";

const BLOCK_CHARACTERS = 2 ** 18;
export const MAX_COMMIT_RESULT_BYTES = 2 ** 27;

/** Collects one commit's results as blocks of NDJSON. Results are numbered from 1, and a block by its last. */
export class ResultBlocks {
  readonly #blocks: StoredRecord[] = [];
  #last: number;
  #lines: string[] = [];
  #open = 0;
  size = 0;
  full = false;

  constructor(lastResult: number) {
    this.#last = lastResult;
  }

  add(result: Result): void {
    const line = serialize(result);
    this.#lines.push(line);
    this.#last++;
    this.#open += line.length;
    this.size += line.length;
    if (this.#open >= BLOCK_CHARACTERS) this.#close();
  }

  finish(): StoredRecord[] {
    this.#close();
    return this.#blocks;
  }

  #close(): void {
    if (this.#lines.length > 0)
      this.#blocks.push({ seq: this.#last, data: Buffer.from(this.#lines.join("\n")) });
    this.#lines = [];
    this.#open = 0;
    this.full = this.size > MAX_COMMIT_RESULT_BYTES;
  }
}

/** A result that is too long for a string, or holds a host function's BigInt, must not stop the others. */
function serialize(result: Result): string {
  try {
    return JSON.stringify(result);
  } catch (error) {
    const { id, rule } = result as { id?: string; rule?: string };
    const message = `A ${result.type} result cannot be written as JSON: ${reasonOf(error)}`;
    return JSON.stringify({ type: "error", code: "unwritable-result", message, id, rule });
  }
}

export interface NumberedResult {
  cursor: number;
  json: string;
}

export function resultsIn({ seq, data }: StoredRecord): NumberedResult[] {
  const lines = data.toString().split("\n");
  return lines.map((json, index) => ({ cursor: seq - lines.length + 1 + index, json }));
}
