/**
 * A rule's pattern as one tree, with its defaults filled in, so that two spellings of one meaning are equal.
 * The checks, the engine, lint, the diagram and the console all walk it.
 *
 * It can be read from a faulty or half-written document, and from one past its limits. A value of the wrong
 * type counts as absent, and an item that is no object is left out.
 */
import type { Path } from "./diagnostic.ts";
import type { Contiguity, Repeat } from "./document/step.ts";
import { lengthOf } from "./duration.ts";
import { isCondition, isObject, itemsOf, type JsonObject } from "./json.ts";
import { CEILINGS } from "./limits.ts";
import { nearest } from "./nearest.ts";

/** The kinds of step that hold other steps. Each is also the property under which they are written. */
export const COMPOSITE_KINDS = ["group", "anyOrder", "anyOf"] as const;
export type CompositeKind = (typeof COMPOSITE_KINDS)[number];

interface NodeBase {
  /** The JSON pointer to the step, and the same in parts. */
  readonly path: string;
  readonly parts: Path;
  /** The step as it stands in the document. */
  readonly written: JsonObject;
  readonly parent: CompositeNode | undefined;
  /** Its position in the array that holds it. */
  readonly position: number;
  /** A member of an `anyOf` has the `anyOf`'s, since it stands in its place. */
  readonly contiguity: Contiguity;
  /** True for `notNext` and `notFollowedBy`. */
  readonly negated: boolean;
  /** True if it has `times`, even of 1. */
  readonly loops: boolean;
  /** At least 1: a written 0 sets `optional`. */
  readonly min: number;
  /** `Infinity` where there is no bound, as are `within` and `gap`, which are milliseconds. */
  readonly max: number;
  readonly within: number;
  readonly gap: number;
  readonly optional: boolean;
  readonly greedy: boolean;
  readonly repeat: Repeat;
  /** The JSON pointer to the condition, if there is one. */
  readonly until: string | undefined;
}

/** A step that takes events, or forbids them. */
export interface StepNode extends NodeBase {
  readonly kind: "step";
  /** Empty if the step has none yet. */
  readonly name: string;
  /** Its position in the tree's `steps`. */
  readonly index: number;
  /** The JSON pointer to the condition, if there is one. */
  readonly where: string | undefined;
  readonly subtype: string | undefined;
}

/** A `group` takes its members one after another, an `anyOrder` all of them, and an `anyOf` one of them. */
export interface CompositeNode extends NodeBase {
  readonly kind: CompositeKind;
  readonly members: readonly PatternNode[];
}

export type PatternNode = StepNode | CompositeNode;

export interface PatternTree {
  /** The items of `pattern`. */
  readonly elements: readonly PatternNode[];
  /** Every node in the order written, each before its members. */
  readonly nodes: readonly PatternNode[];
  /** The single steps among `nodes`. */
  readonly steps: readonly StepNode[];
}

export function compositeKindOf(step: JsonObject): CompositeKind | undefined {
  return COMPOSITE_KINDS.find((kind) => step[kind] !== undefined);
}

/** The property that holds a rule's steps. If `pattern` is misspelt, the faults inside it are still found. */
export function patternKey(document: JsonObject): string {
  if (document.pattern !== undefined) return "pattern";
  const isMeant = (key: string) => key === "steps" || key === "sequence" || nearest(key, ["pattern"]);
  return Object.keys(document).find((key) => Array.isArray(document[key]) && isMeant(key)) ?? "pattern";
}

const CONTIGUITIES: readonly Contiguity[] = ["next", "followedByAny", "notNext", "notFollowedBy"];
const REPEATS: readonly Repeat[] = ["consecutive", "allowCombinations"];

// Each level adds a key and an index to a path, and an anyOrder may lie below the deepest group.
const LONGEST_PATH = 2 * CEILINGS.groupDepth + 4;

const numberOr = (value: unknown, otherwise: number): number =>
  typeof value === "number" ? value : otherwise;

function readNode(written: JsonObject, path: string, parts: Path, parent?: CompositeNode) {
  const { times } = written;
  const min = numberOr(isObject(times) ? times.min : times, 1);
  const own = CONTIGUITIES.find((known) => known === written.contiguity) ?? "followedBy";
  return {
    path,
    parts,
    written,
    parent,
    position: parts.at(-1) as number,
    contiguity: parent?.kind === "anyOf" && !parent.negated ? parent.contiguity : own,
    negated: own === "notNext" || own === "notFollowedBy",
    loops: times !== undefined,
    min: Math.max(min, 1),
    max: isObject(times) ? numberOr(times.max, Infinity) : Math.max(min, 1),
    within: lengthOf(written.within),
    gap: lengthOf(written.gap),
    optional: written.optional === true || (isObject(times) && min === 0),
    greedy: written.greedy === true,
    repeat: REPEATS.find((known) => known === written.repeat) ?? "relaxed",
    until: isCondition(written.until) ? `${path}/until` : undefined,
  } satisfies NodeBase;
}

export function readPatternTree(document: unknown): PatternTree {
  const elements: PatternNode[] = [];
  const nodes: PatternNode[] = [];
  const steps: StepNode[] = [];
  const open = new Set<unknown>();

  function read(list: unknown, key: string, into: PatternNode[], parent?: CompositeNode): void {
    const above = parent?.parts ?? [];
    if (above.length >= LONGEST_PATH || open.has(list)) return;
    open.add(list);
    itemsOf(list).forEach((written, position) => {
      if (!isObject(written) || nodes.length >= CEILINGS.steps) return;
      const path = `${parent?.path ?? ""}/${key}/${position}`;
      const base = readNode(written, path, [...above, key, position], parent);
      const kind = compositeKindOf(written);
      if (kind) {
        const members: PatternNode[] = [];
        const node = Object.assign(base, { kind, members });
        nodes.push(node);
        into.push(node);
        read(written[kind], kind, members, node);
        return;
      }
      const step: StepNode = Object.assign(base, {
        kind: "step" as const,
        name: typeof written.name === "string" ? written.name : "",
        index: steps.length,
        where: isCondition(written.where) ? `${path}/where` : undefined,
        subtype: typeof written.subtype === "string" ? written.subtype : undefined,
      });
      nodes.push(step);
      into.push(step);
      steps.push(step);
    });
    open.delete(list);
  }

  if (isObject(document)) {
    const key = patternKey(document);
    read(document[key], key, elements);
  }
  return { elements, nodes, steps };
}

/** The single steps in and below a node, in the order written. */
export function stepsOf(node: PatternNode): StepNode[] {
  return node.kind === "step" ? [node] : node.members.flatMap(stepsOf);
}

/** What can stand in a node's place: the members of an `anyOf`, and otherwise the node itself. */
export function alternativesOf(node: PatternNode): readonly PatternNode[] {
  return node.kind === "anyOf" ? node.members : [node];
}

/** The name that a node was given. A composite has one only by mistake. */
export function nameOf(step: unknown): string | undefined {
  return isObject(step) && typeof step.name === "string" ? step.name : undefined;
}

export function namesOf(nodes: readonly PatternNode[]): string[] {
  return nodes.map(({ written }) => nameOf(written)).filter((name) => name !== undefined);
}

/** The names of a rule's steps, in the order written. */
export function stepNames(document: unknown): string[] {
  return namesOf(readPatternTree(document).nodes);
}
