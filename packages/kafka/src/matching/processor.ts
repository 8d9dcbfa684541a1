import type { HostFunctions } from "@weir/conditions";
import type { Result } from "@weir/engine";
import type { EngineSettings } from "../options.ts";
import type { Journal } from "../state/journal.ts";
import type { Plan } from "./plan.ts";

export type DeadLetterReason =
  | "not-json"
  | "not-an-object"
  | "too-large"
  | "missing-time"
  | "unreadable-time"
  | "future-time"
  | "late"
  | "key-mismatch"
  | "records-lost"
  | "result-too-large";

export interface DeadLetter {
  reason: DeadLetterReason;
  message: string;
  offset?: number;
  key?: Buffer | null;
  value?: Buffer | string | null;
}

/** Takes all that matching gives off. */
export interface Output {
  result(result: Result): void;
  deadLetter(letter: DeadLetter): void;
  /** A line for one partition of the repartition topic. */
  forward(partition: number, line: string): void;
  /** A line for all of them. */
  broadcast(line: string): void;
  warn(message: string): void;
}

export interface ProcessorContext {
  partitions: number;
  engine: EngineSettings;
  functions: HostFunctions | undefined;
  output: Output;
  journal: Journal;
}

/**
 * The matching of one partition. It reads no clock and does no I/O, and writes each change to the journal,
 * so what `save` gave and the lines since then bring another processor to the same state.
 */
export interface Processor {
  replay(line: string): void;
  save(): Record<string, unknown>;
  adopt(plan: Plan): void;
  /** Tells the flows that leave here how far their time has come. */
  announce(): void;
  readonly partialMatches: number;
  readonly watermark: number;
}
