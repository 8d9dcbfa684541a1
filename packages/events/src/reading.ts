import { adviceOf, type Problem, withFlags } from "./advice.ts";
import { type EventFileError, place, refusal } from "./event-file-error.ts";
import { type FieldUse, fieldsOfOptions, fieldsOfRules } from "./fields/field-uses.ts";
import { type ReadLimits, raiseHint, readLimits } from "./limits.ts";
import type { ReadOptions } from "./read-options.ts";
import { type EventRecord, readError } from "./records.ts";

/** Turns the text of one format into records. Lines end in LF by the time they reach it. */
export interface FormatParser {
  push(text: string): void;
  end(): void;
  /** Whether records wait for evidence from later ones, and a call that ends the wait. */
  readonly holding?: boolean;
  settle?(): void;
}

/** How many times the size limit is passed over in search of the end of a line, before the file is refused. */
const SKIPPED_LIMITS = 16;

const NO_RULES: readonly unknown[] = [];

/** What the stages that read one file share. */
export class Reading {
  readonly file: string;
  readonly limits: ReadLimits;
  /** Whether U+FFFD in the text stands for bytes that are invalid in this encoding. */
  damagedEncoding: string | undefined;
  readonly #warned = new Set<string>();
  #fields: { rules: readonly unknown[]; uses: FieldUse[] } | undefined;

  constructor(
    readonly options: ReadOptions,
    readonly emit: (record: EventRecord) => void,
  ) {
    this.file = options.file ?? "input";
    this.limits = readLimits(options.limits);
  }

  rules(): readonly unknown[] {
    const { rules = NO_RULES } = this.options;
    return typeof rules === "function" ? rules() : rules;
  }

  /** The same array for as long as the rules are the same. */
  fields(): readonly FieldUse[] {
    const rules = this.rules();
    if (this.#fields === undefined || this.#fields.rules !== rules) {
      const uses = [...fieldsOfOptions(this.options), ...fieldsOfRules(rules, this.options)];
      this.#fields = { rules, uses };
    }
    return this.#fields.uses;
  }

  warnOnce(topic: string, problem: Problem | string, line?: number): void {
    if (this.#warned.has(topic)) return;
    this.#warned.add(topic);
    this.options.onWarning?.(`${place(this.file, line)}: ${withFlags(problem)}`, adviceOf(problem));
  }

  refusal(problem: Problem | string, line?: number): EventFileError {
    return refusal(this.file, problem, line);
  }

  broken(line: number, problem: Problem | string): EventRecord {
    return readError({ file: this.file, line }, "unreadable-event", problem);
  }

  /** The message for text that held invalid bytes. Read on, two different names could become one. */
  damageIn(text: string): string | undefined {
    if (this.damagedEncoding === undefined || !text.includes("\ufffd")) return undefined;
    return `The line holds bytes that are not ${this.damagedEncoding.toUpperCase()}. Name the file's encoding with --encoding.`;
  }

  oversize(what: string): string {
    return `The ${what} is longer than ${this.limits.eventSize} characters. ${raiseHint("eventSize")}`;
  }

  refuseIfEndless(what: string, length: number, line: number): void {
    if (length <= this.limits.eventSize * SKIPPED_LIMITS) return;
    throw this.refusal(
      `The ${what} has no end in sight, so reading stops here. ${raiseHint("eventSize")}`,
      line,
    );
  }
}
