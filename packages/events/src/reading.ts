import { adviceOf, type Problem, withFlags } from "./advice.ts";
import { type EventFileError, place, refusal } from "./event-file-error.ts";
import { type FieldUse, fieldsOfOptions, fieldsOfRules, rulesNeedTime } from "./fields/field-uses.ts";
import { MONGO_TYPES } from "./json/mongo.ts";
import { pastLimit, type ReadLimits, readLimits } from "./limits.ts";
import type { ReadOptions, ReadSettings } from "./read-options.ts";
import { type EventRecord, readError } from "./records.ts";

/** Turns the text of one format into records. Lines end in LF by the time they reach it. */
export interface FormatParser {
  push(text: string): void;
  end(): void;
  /** Lines reach it with the marks of `LineBreakMarker`. */
  readonly readsMarks?: boolean;
  /** Whether records wait for evidence from later ones, and a call that ends the wait. */
  readonly holding?: boolean;
  settle?(): void;
}

/** How many times the size limit is passed over in search of the end of a line, before the file is refused. */
const SKIPPED_LIMITS = 16;

const NO_RULES: readonly unknown[] = [];

/** What has been worked out about one set of rules. */
interface RuleFacts {
  rules: readonly unknown[];
  uses?: FieldUse[];
  needsTime?: boolean;
  mongoTypes?: string[];
}

/** What the stages that read one file share. */
export class Reading {
  readonly file: string;
  readonly limits: ReadLimits;
  /** Whether U+FFFD in the text stands for bytes that are invalid in this encoding. */
  damagedEncoding: string | undefined;
  /** The format has no types of its own, so a value's type was guessed from its spelling. */
  untyped = false;
  /** The columns of a table, and the line that names them. */
  header: { names: readonly string[]; line: number } | undefined;
  /** Where the format itself says that the time stands. */
  timeOfFormat: ReadSettings | undefined;
  readonly #warned = new Set<string>();
  #facts: RuleFacts | undefined;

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
    const facts = this.#currentFacts();
    facts.uses ??= [...fieldsOfOptions(this.options), ...fieldsOfRules(facts.rules, this.options)];
    return facts.uses;
  }

  needsTime(): boolean {
    const facts = this.#currentFacts();
    facts.needsTime ??= this.options.requireTime === true || rulesNeedTime(facts.rules, this.options);
    return facts.needsTime;
  }

  /** MongoDB's wrappers that may be taken off. A rule that reads `amount["$numberDecimal"]` needs that one to stay. */
  mongoTypes(): readonly string[] {
    const facts = this.#currentFacts();
    if (facts.mongoTypes === undefined) {
      const { timeField, timeParts, tieBreaker } = this.options;
      const written = JSON.stringify([timeField, timeParts, tieBreaker, facts.rules], (name, value) =>
        name === "tests" ? undefined : value,
      );
      facts.mongoTypes = MONGO_TYPES.filter((type) => !written.includes(type));
    }
    return facts.mongoTypes;
  }

  #currentFacts(): RuleFacts {
    const rules = this.rules();
    if (this.#facts?.rules !== rules) this.#facts = { rules };
    return this.#facts;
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
  damageIn(text: string): Problem | undefined {
    if (this.damagedEncoding === undefined || !text.includes("\ufffd")) return undefined;
    const message = `The line holds bytes that are not ${this.damagedEncoding.toUpperCase()}.`;
    return { message, flags: "Name the file's encoding with --encoding.", asks: "encoding" };
  }

  oversize(what: string): Problem {
    return pastLimit(`The ${what} is longer than ${this.limits.eventSize} characters.`, "eventSize");
  }

  refuseIfEndless(what: string, length: number, line: number): void {
    if (length <= this.limits.eventSize * SKIPPED_LIMITS) return;
    throw this.refusal(
      pastLimit(`The ${what} has no end in sight, so reading stops here.`, "eventSize"),
      line,
    );
  }
}
