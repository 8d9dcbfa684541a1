import { toNumber } from "@weir/conditions";
import type { EventData } from "@weir/engine";
import { nearest } from "@weir/rule-schema";
import { quoted } from "../event-file-error.ts";
import type { ReadOptions } from "../read-options.ts";
import { type FieldUse, fieldsOfOptions, fieldsOfRules, valueOfField } from "./field-uses.ts";
import { leavesOf } from "./leaves.ts";
import { NearMisses } from "./near-misses.ts";

/** A field that has not yet shown what its readers expect of it. */
interface Question {
  uses: FieldUse[];
  wantsNumber: boolean;
  /** The first value seen; undefined while no event had the field. */
  example: unknown;
  answered: boolean;
}

const MOST_NAMES = 5000;
/** The costlier checks see only the first events, and then one in so many. */
const SAMPLED_FIRST = 500;
const SAMPLED_EVERY = 509;

/**
 * Watches events for likely mistakes: a field that rules read and no event has, and one that they use as
 * a number and that never holds one. A field is dropped once it has answered, so sound rules soon cost nothing.
 */
export class FieldSurvey {
  readonly #questions: Question[];
  /** By the event's own property under which the answer would stand. */
  readonly #open = new Map<string, Question[]>();
  readonly #names = new Set<string>();
  readonly #nearMisses: NearMisses;
  #events = 0;

  constructor(rules: readonly unknown[], options: ReadOptions) {
    const uses = [...fieldsOfOptions({ ...options, processingTime: true }), ...fieldsOfRules(rules, options)];
    const questions = new Map<string, Question>();
    for (const use of uses) {
      const id = JSON.stringify([use.path, use.literalFirst && use.path.length > 1]);
      const question = questions.get(id) ?? {
        uses: [],
        wantsNumber: false,
        example: undefined,
        answered: false,
      };
      questions.set(id, question);
      question.uses.push(use);
      question.wantsNumber ||= use.as === "number";
    }
    this.#nearMisses = new NearMisses(uses);
    this.#questions = [...questions.values()];
    for (const question of this.#questions) {
      const { name, path, literalFirst } = question.uses[0] as FieldUse;
      for (const root of new Set([String(path[0]), ...(literalFirst ? [name] : [])])) {
        if (!this.#open.get(root)?.push(question)) this.#open.set(root, [question]);
      }
    }
  }

  see(event: EventData): void {
    const sampled = ++this.#events <= SAMPLED_FIRST || this.#events % SAMPLED_EVERY === 0;
    if (sampled) this.#nearMisses.see(event);
    if (this.#open.size === 0) return;
    if (sampled) for (const [name] of leavesOf(event)) this.#noteName(name);
    for (const root in event) {
      const questions = this.#open.get(root);
      if (questions === undefined) this.#noteName(root);
      else if (this.#ask(questions, event)) this.#close(root, questions);
    }
  }

  /** One sentence or two for each likely mistake. None before the first event. */
  findings(): string[] {
    if (this.#events === 0) return [];
    const open = this.#questions.filter(({ answered }) => !answered);
    return [...open.map((question) => this.#describe(question)), ...this.#nearMisses.findings];
  }

  #noteName(name: string): void {
    if (this.#names.size < MOST_NAMES && name.length <= 200) this.#names.add(name);
  }

  #ask(questions: Question[], event: EventData): boolean {
    let anyAnswered = false;
    for (const question of questions) {
      const value = valueOfField(event, question.uses[0] as FieldUse);
      if (value !== undefined && value !== null) {
        question.example ??= value;
        question.answered ||= !question.wantsNumber || toNumber(value) !== undefined;
      }
      anyAnswered ||= question.answered;
    }
    return anyAnswered;
  }

  #close(root: string, questions: Question[]): void {
    const open = questions.filter(({ answered }) => !answered);
    if (open.length > 0) this.#open.set(root, open);
    else this.#open.delete(root);
  }

  #describe({ uses, example }: Question): string {
    const { name } = uses[0] as FieldUse;
    if (example !== undefined) {
      const counting = readers(
        uses.filter((use) => use.as === "number"),
        "use",
      );
      return `${quoted(name)} never held a number, though ${counting} it as one. Its first value was ${quoted(example)}.`;
    }
    const asKey = uses.every((use) => use.as === "key");
    const start = `No event had ${quoted(name)}, which ${readers(uses, asKey ? "key" : "read")}${asKey ? " by" : ""}.`;
    const meant = this.#nearestName(name);
    if (meant === name) return `${start} Events have a field with that whole name: write $[${quoted(name)}].`;
    return meant === undefined ? start : `${start} Did you mean ${quoted(meant)}?`;
  }

  #nearestName(name: string): string | undefined {
    const names = [...this.#names];
    const bare = (text: string) => text.toLowerCase().replace(/[\s_.-]/g, "");
    const last = (text: string) => bare(text.slice(text.lastIndexOf(".") + 1));
    const candidates = name.includes(".") ? names : names.filter((other) => other !== name);
    return (
      candidates.find((other) => bare(other) === bare(name)) ??
      nearest(name, candidates) ??
      candidates.find((other) => last(other) === last(name))
    );
  }
}

function readers(uses: FieldUse[], verb: string): string {
  const ids = [...new Set(uses.flatMap(({ rule }) => rule ?? []))];
  if (ids.length === 0) return `the tie-breaker ${verb}s`;
  if (ids.length === 1) return `the rule ${ids[0]} ${verb}s`;
  const named = ids.length > 3 ? [...ids.slice(0, 3), `${ids.length - 3} more`] : ids;
  return `the rules ${named.slice(0, -1).join(", ")} and ${named.at(-1)} ${verb}`;
}
