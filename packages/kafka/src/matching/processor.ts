import type { Result } from "@weir/engine";
import type { RuntimeOptions } from "@weir/runtime";
import type { Journal } from "../state/journal.ts";
import type { Plan } from "./plan.ts";
import type { Stage } from "./stage.ts";

export type DeadLetterReason =
  | "not-json"
  | "not-an-object"
  | "not-avro"
  | "unknown-schema"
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
  /** For `late`, in milliseconds. */
  lateBy?: number;
  key?: Buffer | null;
  value?: Buffer | string | null;
}

/** Takes all that matching gives off. */
export interface Output {
  result(result: Result): void;
  deadLetter(letter: DeadLetter): void;
  /** A line for one lane, that is one partition of the repartition topic. */
  forward(lane: number, line: string): void;
  /** A line for all of them. */
  broadcast(line: string): void;
  warn(message: string): void;
}

export interface ProcessorContext {
  lanes: number;
  runtime: RuntimeOptions;
  output: Output;
  journal: Journal;
  /** The wall clock, by which quarantines are decided. Undefined during a replay, which decides nothing. */
  now(): number | undefined;
}

/** Engines are saved beside their processor, each as a series of lines, and are read back in the same order. */
export type EngineWriter = Iterable<string>[];

export interface EngineReader {
  next(): AsyncIterable<string>;
}

/**
 * The matching of one partition. It does no I/O, and writes each change to the journal once it is made,
 * so what `save` gave and the lines since then bring another processor to the same state.
 */
export interface Processor {
  replay(line: string): void;
  /** The state as of this call, however much later the engines' lines are read. */
  save(engines: EngineWriter): Record<string, unknown>;
  adopt(plan: Plan): void;
  /** Ends a rule's quarantine, and returns whether it had one. */
  lift(rule: string): boolean;
  /** Tells the flows that leave here how far their time has come. */
  announce(): void;
  readonly stages: readonly Stage[];
}

export interface ProcessorClass<Made extends Processor> {
  new (context: ProcessorContext): Made;
  open(context: ProcessorContext, saved: never, engines: EngineReader): Promise<Made>;
}

export const partialMatchesOf = ({ stages }: Processor): number =>
  stages.reduce((sum, { partialMatches }) => sum + partialMatches, 0);

/** Infinite if the processor has no time yet. */
export const timeOf = ({ stages }: Processor): number => Math.min(...stages.map(({ time }) => time));
