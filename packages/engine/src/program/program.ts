/** What a valid rule means, parsed and with its defaults filled in. It never changes, and belongs to no engine. */
import { checkRule, type Expression, type HostFunctions, needsTime, printExpression } from "@weir/conditions";
import {
  InvalidRulesError,
  type Key,
  type PatternTree,
  parseDuration,
  pointer,
  type RuleDocument,
  type RuleLimits,
  readKey,
  readPatternTree,
  readSuppression,
  readWindows,
} from "@weir/rule-schema";
import { Automaton } from "./automaton.ts";
import { type Condition, readConditions } from "./conditions.ts";

export interface ProgramOptions {
  functions?: HostFunctions;
  limits?: Partial<RuleLimits>;
}

export interface Skip {
  readonly strategy: "skipToNext" | "skipPastLastEvent" | "skipToFirst" | "skipToLast";
  /** The index of the step that it names, or -1. */
  readonly step: number;
  readonly missIsError: boolean;
}

export interface KeyProgram {
  /** Equal for keys that are read alike. */
  readonly id: string;
  /** A field's name, or an expression. */
  readonly parts: readonly (string | Expression)[];
  readonly isArray: boolean;
}

export interface WindowProgram {
  readonly name: string;
  readonly within: number;
  readonly last: number;
  readonly where: Expression | undefined;
  readonly key: KeyProgram;
  readonly excludeCurrent: boolean;
}

export interface Program {
  /** A copy without `tests`, safe from the caller's later changes. */
  readonly document: RuleDocument;
  readonly automaton: Automaton;
  /** The pattern without its conditions, as text. */
  readonly shape: string;
  readonly stepNames: readonly string[];
  readonly conditions: readonly Condition[];
  readonly joinKeys: readonly (readonly Expression[])[];
  readonly key: KeyProgram;
  readonly filter: Expression | undefined;
  readonly within: number;
  readonly windows: readonly WindowProgram[];
  readonly skip: Skip | null;
  readonly having: Expression | undefined;
  readonly select: readonly (readonly [name: string, value: Expression])[] | undefined;
  readonly suppress: { readonly for: number; readonly until: Expression | undefined } | undefined;
  /** One event decides, so the rule has no partial matches. */
  readonly immediate: boolean;
  /** Whether it can take a record that has no time. */
  readonly timeless: boolean;
}

/** Throws `InvalidRulesError`. */
export function compileRule(written: unknown, options: ProgramOptions): Program {
  const { valid, diagnostics, expressions } = checkRule(written, options);
  if (!valid) throw new InvalidRulesError(diagnostics);
  return programOf(written, expressions);
}

/** For a rule that `checkRule` has passed. */
export function programOf(written: unknown, expressions: ReadonlyMap<string, Expression>): Program {
  const document: RuleDocument = JSON.parse(JSON.stringify({ ...(written as object), tests: undefined }));
  const at = (path: string | undefined): Expression | undefined =>
    path === undefined ? undefined : expressions.get(path);
  const keyOf = ({ parts: given, isArray }: Key): KeyProgram => {
    const parts = given.map(({ kind, text, path }) => (kind === "field" ? text : (at(path) as Expression)));
    const id = JSON.stringify(
      parts.map((part) => (typeof part === "string" ? part : [printExpression(part)])),
    );
    return { id, parts, isArray };
  };
  const tree = readPatternTree(document);
  const { list, joinKeys } = readConditions(tree, expressions, document.typeField ?? "type");
  const suppress = readSuppression(document);
  const shape = shapeOf(tree);
  return {
    document,
    automaton: automatonFor(tree, shape, list),
    shape,
    stepNames: tree.steps.map(({ name }) => name),
    conditions: list,
    joinKeys,
    key: keyOf(readKey(document)),
    filter: at("/filter"),
    within: document.within === undefined ? Infinity : (parseDuration(document.within) as number),
    windows: readWindows(document).map(({ name, within, last, where, key, excludeCurrent }) => ({
      name,
      within,
      last,
      where: at(where),
      key: keyOf(key),
      excludeCurrent,
    })),
    skip: skipOf(document.afterMatch, tree),
    having: at("/having"),
    select:
      document.select &&
      Object.keys(document.select).map((name) => [name, at(pointer("select", name)) as Expression]),
    suppress: suppress && { for: suppress.for, until: at(suppress.until) },
    immediate: isOneEvent(tree),
    timeless: isStateless(document) && ![...expressions.values()].some((it) => needsTime(it)),
  };
}

function isOneEvent({ nodes, elements: [first] }: PatternTree): boolean {
  const grouped = first?.kind !== "step";
  return !grouped && nodes.length === 1 && first.max === 1 && first.until === undefined;
}

/** Whether one event decides a valid rule, with nothing remembered for its key. True of a list or condition. */
export function isStateless(document: unknown): boolean {
  const tree = readPatternTree(document);
  const remembers = readSuppression(document) !== undefined || readWindows(document).length > 0;
  return tree.nodes.length === 0 || (isOneEvent(tree) && !remembers);
}

function skipOf(afterMatch: RuleDocument["afterMatch"], { steps }: PatternTree): Skip | null {
  if (afterMatch === undefined || afterMatch === "noSkip") return null;
  if (typeof afterMatch === "string") return { strategy: afterMatch, step: -1, missIsError: false };
  const step = steps.findIndex(({ name }) => name === afterMatch.step);
  return { strategy: afterMatch.strategy, step, missIsError: afterMatch.onMiss === "error" };
}

function shapeOf({ nodes }: PatternTree): string {
  return JSON.stringify(
    nodes.map((node) => {
      const { contiguity, min, max, optional, greedy, repeat, within, gap, until } = node;
      const own = node.kind === "step" ? node.name : node.members.length;
      return [node.kind, own, contiguity, min, max, optional, greedy, repeat, within, gap, Boolean(until)];
    }),
  );
}

/** Larger patterns seldom come twice, and would keep much memory here. */
const MOST_NODES_SHARED = 16;
const MOST_SHAPES = 256;
const automata = new Map<string, Automaton>();

function automatonFor(tree: PatternTree, shape: string, conditions: readonly Condition[]): Automaton {
  if (tree.nodes.length > MOST_NODES_SHARED) return new Automaton(tree, conditions);
  const id = shape + conditions.map(({ reach, join }) => `${reach}:${join?.key}`).join();
  let automaton = automata.get(id);
  if (!automaton) {
    if (automata.size >= MOST_SHAPES) automata.clear();
    automaton = new Automaton(tree, conditions);
    automata.set(id, automaton);
  }
  return automaton;
}
