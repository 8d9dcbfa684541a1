import type { EventData, LateResult, TracedPartial, TraceEntry } from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";
import { isNot, isOptional, namedSteps, repeats, withParents } from "../pattern-steps.ts";
import { type Attempt, Link } from "./attempts.ts";
import { Endings } from "./endings.ts";
import type {
  EventRef,
  ExplainOptions,
  Funnel,
  FunnelStep,
  RuleExplanation,
  StoryEntry,
} from "./explanation.ts";
import { keyReader, textOfKey } from "./keys.ts";
import { MissingFields } from "./missing-fields.ts";
import { Refusals } from "./refusals.ts";
import { Story } from "./story.ts";

/**
 * Folds one rule's trace into its explanation. What it knows of a partial match hangs on the engine's own object
 * in a WeakMap, so memory follows the engine's state and not the length of the input.
 */
export class RuleObserver {
  readonly #rule: RuleDocument;
  readonly #options: ExplainOptions;
  readonly #refs: WeakMap<object, EventRef>;
  readonly #key: string | undefined;
  readonly #keyOf: (event: object) => string | null;
  readonly #links = new WeakMap<TracedPartial, Link>();
  readonly #steps: ReadonlyMap<string, FunnelStep>;
  readonly #counts = {
    late: 0,
    filtered: 0,
    keyless: 0,
    offered: 0,
    attempts: 0,
    matched: 0,
    matches: 0,
    timeouts: 0,
  };
  readonly #endings: Endings;
  readonly #refusals: Refusals;
  readonly #missing: MissingFields;
  readonly #story: Story | undefined;
  #newest: Attempt | undefined;
  #matchesRead = 0;
  #mostLate = 0;

  constructor(rule: RuleDocument, options: ExplainOptions, inputRefs: WeakMap<object, EventRef>) {
    this.#rule = rule;
    this.#options = options;
    this.#refs = rule.from === undefined ? inputRefs : new WeakMap();
    this.#keyOf = keyReader(rule);
    const isKeyed = options.key !== undefined && rule.keyBy !== undefined;
    this.#key = isKeyed ? (textOfKey([options.key].flat()) ?? "") : undefined;
    this.#steps = new Map(
      namedSteps(rule.pattern).map((placed): [string, FunnelStep] => {
        const maySkip = withParents(placed).some(({ step }) => isOptional(step));
        const kind = isNot(placed.step) ? "forbids" : maySkip ? "optional" : "takes";
        return [
          placed.name,
          { step: placed.name, kind, min: repeats(placed.step).min, reached: 0, completed: 0, most: 0 },
        ];
      }),
    );
    const names = [...this.#steps.keys()];
    this.#endings = new Endings(names, options.examples ?? 3);
    this.#refusals = new Refusals(names);
    this.#missing = new MissingFields(rule, options);
    const tellsStory = (options.key ?? options.event ?? options.line ?? options.attempt) !== undefined;
    this.#story = tellsStory ? new Story(options.storyLength ?? 200) : undefined;
  }

  observe(entry: TraceEntry): void {
    const event = "event" in entry && entry.event ? this.#refOf(entry.event, entry.time) : undefined;
    const arrives = entry.type === "filtered" || entry.type === "keyless" || entry.type === "offered";
    if (arrives) this.#missing.see(entry.event);
    const key = entry.type === "filtered" ? this.#keyOf(entry.event) : entry.key;
    if (this.#key !== undefined && key !== this.#key) return;

    let link = "partial" in entry && entry.partial ? this.#links.get(entry.partial) : undefined;
    if (arrives) this.#counts[entry.type]++;
    if (entry.type === "filtered" && event) this.#refusals.add(undefined, event, entry.failures);
    else if (entry.type === "refused" && event) {
      this.#refusals.add(entry.step, event, entry.failures);
      link?.refuse(entry.step, event, entry.failures);
    } else if (entry.type === "took" && event) link ??= this.#extend(entry, event);
    else if (entry.type === "ended" && link) {
      if (entry.forbiddenBy !== undefined) this.#count(link.attempt, entry.forbiddenBy, 1);
      this.#endings.add({ ...entry, step: this.#awaited(entry.step) }, link, event);
    } else if (entry.type === "matched" && link && !link.attempt.matched) {
      link.attempt.matched = true;
      this.#counts.matched++;
      this.#endings.withdraw(link.attempt);
    }

    if (!this.#story) return;
    const { step: named, failures, reason, forbiddenBy } = entry as Partial<StoryEntry>;
    const step = this.#awaited(named);
    this.#tell({ type: entry.type, time: entry.time, key, event, step, failures, reason, forbiddenBy }, link);
  }

  observeLate({ event, time, lateBy }: LateResult): void {
    if (this.#rule.from !== undefined || this.#rule.enabled === false) return;
    this.#missing.see(event);
    const key = this.#keyOf(event);
    if (this.#key !== undefined && key !== this.#key) return;
    this.#counts.late++;
    this.#mostLate = Math.max(this.#mostLate, lateBy);
    this.#tell({ type: "late", time, key, event: this.#refOf(event, time), lateBy });
  }

  observeResult(type: "match" | "timeout", key: unknown): void {
    if (
      this.#key !== undefined &&
      textOfKey(Array.isArray(this.#rule.keyBy) ? [key].flat() : [key]) !== this.#key
    )
      return;
    this.#counts[type === "match" ? "matches" : "timeouts"]++;
  }

  explanation(lateness: number): RuleExplanation {
    const { late, filtered, keyless, offered } = this.#counts;
    const funnel: Funnel = {
      events: late + filtered + keyless + offered,
      ...this.#counts,
      steps: [...this.#steps.values()],
    };
    return {
      rule: this.#rule.id,
      enabled: this.#rule.enabled !== false,
      from: this.#rule.from,
      key: this.#key,
      funnel,
      endings: this.#endings.list(),
      refusals: this.#refusals.list(),
      missingFields: this.#missing.list(),
      latenessNeeded: late > 0 ? lateness + this.#mostLate : undefined,
      story: this.#story?.told(),
    };
  }

  /** A fork that waits at a NOT step waits for no event: it has taken all that it needs. */
  #awaited(step: string | undefined): string | undefined {
    return step !== undefined && this.#steps.get(step)?.kind === "forbids" ? undefined : step;
  }

  #refOf(data: EventData, time: number | null): EventRef {
    let ref = this.#refs.get(data);
    if (!ref) {
      ref = { number: ++this.#matchesRead, time, data };
      this.#refs.set(data, ref);
    }
    ref.time ??= time;
    return ref;
  }

  #extend({ partial, from, step, key }: Extract<TraceEntry, { type: "took" }>, event: EventRef): Link {
    const before = from && this.#links.get(from);
    let attempt = before?.attempt ?? this.#newest;
    // Several steps may start on one event.
    if (!attempt || (!before && attempt.number !== event.number)) {
      attempt = { number: event.number, key, counted: new Map(), matched: false };
      this.#newest = attempt;
      this.#counts.attempts++;
    }
    const link = new Link(attempt, step, event, before, this.#isInFocus(event));
    this.#links.set(partial, link);
    this.#count(attempt, step, link.run);
    return link;
  }

  #count(attempt: Attempt, name: string, run: number): void {
    const step = this.#steps.get(name);
    if (!step) return;
    if (step.kind !== "forbids") step.most = Math.max(step.most, run);
    const counted = attempt.counted.get(name);
    if (counted === "completed") return;
    if (counted === undefined) step.reached++;
    if (run >= step.min) step.completed++;
    attempt.counted.set(name, run >= step.min ? "completed" : "reached");
  }

  #isInFocus(ref: EventRef | undefined): boolean {
    const { event, line } = this.#options;
    return ref !== undefined && (ref.number === event || (line !== undefined && ref.line === line));
  }

  #tell(entry: Omit<StoryEntry, "attempts">, link?: Link): void {
    const { event, line, attempt } = this.#options;
    if (attempt !== undefined && link?.attempt.number !== attempt) return;
    if ((event ?? line) !== undefined && !this.#isInFocus(entry.event)) {
      if (!link?.inFocus || entry.type === "refused") return;
    }
    this.#story?.add(entry, link?.attempt.number);
  }
}
