import { checkRule } from "@weir/conditions";
import type { LateResult, TracedPartial, TraceEntry } from "@weir/engine";
import { isStateless } from "@weir/engine";
import { type RuleDocument, readKey, readPatternTree } from "@weir/rule-schema";
import { EventRefs } from "../event-refs.ts";
import { withParents } from "../tree-positions.ts";
import { type Attempt, Link } from "./attempts.ts";
import { Endings } from "./endings.ts";
import type {
  EventRef,
  ExplainOptions,
  Funnel,
  FunnelStep,
  Progress,
  RuleExplanation,
  StoryEntry,
} from "./explanation.ts";
import { keyTextReader, textOfKey } from "./keys.ts";
import { KindTest } from "./kind-tests.ts";
import { MissingFields } from "./missing-fields.ts";
import { Refusals } from "./refusals.ts";
import { Story } from "./story.ts";

const LINK = Symbol("link");
type LinkedPartial = TracedPartial & { [LINK]?: Link };

/**
 * Folds one rule's trace into its explanation. What it knows of a partial match hangs on the trace's own object,
 * so memory follows the engine's state and not the length of the input.
 */
export class RuleObserver {
  readonly #rule: RuleDocument;
  readonly #options: ExplainOptions;
  readonly #refs: EventRefs;
  readonly #key: string | undefined;
  readonly #keyOf: (event: object, time: number | null) => string | null;
  readonly #seesLateEvents: boolean;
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
  #mostLate = 0;
  #loss: string | undefined;
  #traceDropped = false;

  constructor(rule: RuleDocument, options: ExplainOptions, inputRefs: EventRefs) {
    this.#rule = rule;
    this.#options = options;
    this.#refs = rule.from === undefined ? inputRefs : new EventRefs();
    this.#seesLateEvents = options.matchLateEvents === true && isStateless(rule);
    const { expressions } = checkRule(rule, { functions: options.functions, limits: options.limits });
    this.#keyOf = keyTextReader(rule, expressions, options.functions);
    const isKeyed = options.key !== undefined && readKey(rule).parts.length > 0;
    this.#key = isKeyed ? (textOfKey([options.key].flat()) ?? "") : undefined;
    const { steps } = readPatternTree(rule);
    this.#steps = new Map(
      steps.map((step): [string, FunnelStep] => {
        const maySkip = withParents(step).some(({ optional }) => optional);
        const kind = step.negated ? "forbids" : maySkip ? "optional" : "takes";
        const isAlternative = withParents(step).some(({ kind }) => kind === "anyOf");
        const counts = { min: step.min, reached: 0, completed: 0, most: 0 };
        return [step.name, { step: step.name, kind, ...(isAlternative && { alternative: true }), ...counts }];
      }),
    );
    const names = [...this.#steps.keys()];
    this.#endings = new Endings(names, options.examples ?? 3);
    this.#refusals = new Refusals(
      new Map<string | undefined, KindTest>([
        [undefined, new KindTest(expressions.get("/filter"))],
        ...steps.map(({ name, subtype, path }) => {
          const typeField = subtype === undefined ? undefined : (rule.typeField ?? "type");
          return [name, new KindTest(expressions.get(`${path}/where`), typeField)] as const;
        }),
      ]),
    );
    this.#missing = new MissingFields(rule, expressions);
    const tellsStory = (options.key ?? options.event ?? options.line ?? options.attempt) !== undefined;
    this.#story = tellsStory ? new Story(options.storyLength ?? 200) : undefined;
  }

  observe(entry: TraceEntry): void {
    const event =
      "event" in entry && entry.event ? this.#refs.findOrAdopt(entry.event, entry.time) : undefined;
    const arrives = entry.type === "filtered" || entry.type === "keyless" || entry.type === "offered";
    if (arrives) this.#missing.see(entry.event);
    const key = entry.type === "filtered" ? this.#keyOf(entry.event, entry.time) : entry.key;
    if (this.#key !== undefined && key !== this.#key) return;

    let link = "partial" in entry ? (entry.partial as LinkedPartial | undefined)?.[LINK] : undefined;
    let isRoutine = false;
    let progress: Progress | undefined;
    if (arrives) this.#counts[entry.type]++;
    if (entry.type === "filtered" && event) this.#refusals.add({ event, key, failures: entry.failures });
    else if (arrives) this.#refusals.passed(undefined);
    else if (entry.type === "refused" && event) {
      const { step, failures, partial } = entry;
      isRoutine = this.#refusals.add({ step, event, key, failures }, partial === undefined);
      link?.refuse(step, event, failures, isRoutine);
    } else if (entry.type === "took" && event) {
      this.#refusals.took(entry.step, event);
      link ??= this.#extend(entry, event);
    } else if (entry.type === "ended" && link) {
      if (entry.forbiddenBy !== undefined) this.#count(link.attempt, entry.forbiddenBy, 1);
      // The attempt goes on in the loop's longer run.
      isRoutine = entry.reason === "greedy";
      this.#traceDropped ||= entry.reason === "limit" || entry.reason === "budget";
      progress = this.#shortfallOf(link);
      this.#endings.add({ ...entry, step: this.#awaited(entry.step) }, link, event, progress);
    } else if (entry.type === "matched" && link && !link.attempt.matched) {
      link.attempt.matched = true;
      this.#counts.matched++;
      this.#endings.withdraw(link.attempt);
    }

    if (!this.#story) return;
    const { step, failures, reason, forbiddenBy } = entry as Partial<StoryEntry>;
    const details = { step: this.#awaited(step), failures, reason, forbiddenBy, progress };
    this.#tell(
      { type: entry.type, time: entry.time, key, event, ...details, routine: isRoutine || undefined },
      link,
    );
  }

  /** More lateness is advised only for an event that some rule wanted. */
  observeLate(
    { event, time, lateBy }: Pick<LateResult, "event" | "time" | "lateBy">,
    wasWanted = true,
  ): void {
    if (this.#rule.from !== undefined || this.#rule.enabled === false || this.#seesLateEvents) return;
    this.#missing.see(event);
    const key = this.#keyOf(event, time);
    if (this.#key !== undefined && key !== this.#key) return;
    this.#counts.late++;
    if (wasWanted) this.#mostLate = Math.max(this.#mostLate, lateBy);
    this.#tell({ type: "late", time, key, event: this.#refs.findOrAdopt(event, time), lateBy });
  }

  observeResult(type: "match" | "timeout", key: unknown): void {
    if (
      this.#key !== undefined &&
      textOfKey(Array.isArray(this.#rule.keyBy) ? [key].flat() : [key]) !== this.#key
    )
      return;
    this.#counts[type === "match" ? "matches" : "timeouts"]++;
  }

  /** The rule passed a limit or a budget in the engine that is not traced. */
  observeLoss(message: string): void {
    this.#loss ??= message;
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
      latenessNeeded: this.#mostLate > 0 ? lateness + this.#mostLate : undefined,
      overLimit: this.#loss,
      tooBusyToTrace: (this.#traceDropped && this.#loss === undefined) || undefined,
      story: this.#story?.told(),
    };
  }

  /** A fork that waits at a NOT step waits for no event: it has taken all that it needs. */
  #awaited(step: string | undefined): string | undefined {
    return step !== undefined && this.#steps.get(step)?.kind === "forbids" ? undefined : step;
  }

  #shortfallOf({ step, run }: Link): Progress | undefined {
    const needed = this.#steps.get(step)?.min ?? 1;
    return run < needed ? { have: run, needed } : undefined;
  }

  #extend({ partial, from, step, key }: Extract<TraceEntry, { type: "took" }>, event: EventRef): Link {
    const before = (from as LinkedPartial | undefined)?.[LINK];
    let attempt = before?.attempt ?? this.#newest;
    // Several steps may start on one event.
    if (!attempt || (!before && attempt.number !== event.number)) {
      attempt = { number: event.number, key, counted: new Map(), matched: false };
      this.#newest = attempt;
      this.#counts.attempts++;
    }
    const link = new Link(attempt, step, event, before, this.#isInFocus(event));
    (partial as LinkedPartial)[LINK] = link;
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
    const { event, line, file } = this.#options;
    if (ref === undefined) return false;
    return (
      ref.number === event || (line !== undefined && ref.line === line && (file ?? ref.file) === ref.file)
    );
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
