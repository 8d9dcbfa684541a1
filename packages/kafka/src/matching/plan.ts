// Decides where each rule runs. A rule stays where its input already is if all events of each of its keys
// are there. Otherwise it reads a flow: its input sent through the repartition topic by the rule's key.
// A rule's place depends only on itself and the rules that it reads, so other changes never move it.
import { createHash } from "node:crypto";
import { parsePlainPath } from "@weir/conditions";
import { isStateless } from "@weir/engine";
import {
  type AnyDocument,
  type ComputedKey,
  isRuleDocument,
  type RuleDocument,
  readKey,
  sharedKeyParts,
} from "@weir/rule-schema";

/** A field's name, or a computed key. */
export type KeyPart = string | ComputedKey;

/** Where a flow leaves a stage. */
export interface Outlet {
  flow: string;
  /** The rule whose matches are sent. Without it, the stage's input is. */
  source?: string;
  keyFields: readonly KeyPart[];
}

/** The work of one engine. */
export interface StagePlan {
  rules: RuleDocument[];
  outlets: Outlet[];
}

export interface FlowPlan extends StagePlan {
  /** The partitions that feed the flow, by their `sourceName`. */
  sources: readonly string[];
}

export interface Plan {
  input: StagePlan;
  flows: ReadonlyMap<string, FlowPlan>;
  /** The lists and conditions. */
  shared: readonly AnyDocument[];
  /** The ids of all rules that have a place. */
  placed: ReadonlySet<string>;
  /** The rules whose last change asked for the old version to finish its matches. */
  draining: ReadonlySet<string>;
}

export interface Partitioning {
  /** The names of all input partitions. */
  sources: readonly string[];
  /** The number of partitions of the repartition topic. */
  lanes: number;
  partitionBy: string | undefined;
}

/** A stream of events as it passes through one stage. */
interface Stream {
  id: string;
  stage: StagePlan;
  sources: readonly string[];
  /** Events that agree in these parts are in one partition. Undefined if no parts promise that. */
  together: readonly KeyPart[] | undefined;
}

export const laneNames = (lanes: number): string[] =>
  Array.from({ length: lanes }, (_, lane) => String(lane));

const statelessness = new WeakMap<RuleDocument, boolean>();

function needsItsKeysTogether(rule: RuleDocument): boolean {
  if (!statelessness.has(rule)) statelessness.set(rule, rule.windows === undefined && isStateless(rule));
  return !statelessness.get(rule);
}

/**
 * The parts that a rule's key shares with the keys of all its windows. An event that lacks one of them has no
 * key for the rule and none for any window, and every other event must be sent, whether a step wants it or not.
 */
export function placingKeyOf(rule: RuleDocument): KeyPart[] {
  const textsOf = (kind: string) => {
    const parts = sharedKeyParts(rule).filter((part) => part.kind === kind);
    return [...new Set(parts.map(({ text }) => text))].sort();
  };
  return [...textsOf("field"), ...textsOf("expression").map((expression) => ({ expression }))];
}

const holdsAll = (key: readonly KeyPart[], parts: readonly KeyPart[] | undefined): boolean =>
  parts?.every((part) => key.some((other) => JSON.stringify(other) === JSON.stringify(part))) ?? false;

function flowId(...definition: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(definition)).digest("hex").slice(0, 12);
}

/** The stream of a rule's matches, which keep only the rule's key fields, unless `select` replaces them. */
function matchesOf(rule: RuleDocument, input: Stream): Stream {
  const selected = Object.keys(rule.select ?? {});
  const kept = readKey(rule)
    .parts.filter(({ kind }) => kind === "field")
    .map(({ text }) => text)
    .filter((field) => !selected.includes(field) && !selected.includes(String(parsePlainPath(field)[0])));
  return { ...input, together: holdsAll(kept, input.together) ? input.together : undefined };
}

export function planRules(
  documents: Iterable<AnyDocument>,
  { sources, lanes, partitionBy }: Partitioning,
  draining: ReadonlySet<string> = new Set(),
): Plan {
  const flows = new Map<string, FlowPlan>();
  const placed = new Set<string>();
  const together = sources.length === 1 ? [] : partitionBy === undefined ? undefined : [partitionBy];
  const input: Stream = { id: "input", stage: { rules: [], outlets: [] }, sources, together };

  function place(rule: RuleDocument, stream: Stream): Stream {
    placed.add(rule.id);
    const keyFields = placingKeyOf(rule);
    if (holdsAll(keyFields, stream.together) || !needsItsKeysTogether(rule)) {
      stream.stage.rules.push(rule);
      return stream;
    }
    const { from: source, ...alone } = rule;
    const id = flowId(stream.id, source ?? null, keyFields);
    let stage = flows.get(id);
    if (!stage) {
      stage = { rules: [], outlets: [], sources: stream.sources };
      flows.set(id, stage);
      stream.stage.outlets.push({ flow: id, source, keyFields });
    }
    stage.rules.push(alone);
    return { id, stage, sources: laneNames(lanes), together: keyFields };
  }

  // A rule that is switched off keeps its place, since its windows go on filling.
  const shared: AnyDocument[] = [];
  const readers = new Map<string | undefined, RuleDocument[]>();
  for (const document of documents) {
    if (!isRuleDocument(document)) shared.push(document);
    else if (readers.has(document.from)) readers.get(document.from)?.push(document);
    else readers.set(document.from, [document]);
  }
  const streams: [string | undefined, Stream][] = [[undefined, input]];
  for (const [source, stream] of streams) {
    for (const rule of readers.get(source) ?? [])
      streams.push([rule.id, matchesOf(rule, place(rule, stream))]);
  }
  return { input: input.stage, flows, shared, placed, draining };
}
