// Decides where each rule runs. A rule stays where its input already is if all events of each of its keys
// are there. Otherwise it reads a flow: its input sent through the repartition topic by the rule's key.
// A rule's place depends only on itself and the rules that it reads, so other changes never move it.
import { createHash } from "node:crypto";
import { parsePlainPath } from "@weir/conditions";
import { isStateless } from "@weir/engine";
import type { RuleDocument } from "@weir/rule-schema";

/** Where a flow leaves a stage. */
export interface Outlet {
  flow: string;
  /** The rule whose matches are sent. Without it, the stage's input is. */
  source?: string;
  keyFields: readonly string[];
}

/** The work of one engine. */
export interface StagePlan {
  rules: RuleDocument[];
  outlets: Outlet[];
}

export interface Plan {
  input: StagePlan;
  flows: ReadonlyMap<string, StagePlan>;
  /** The rules whose last change asked for the old version to finish its matches. */
  draining: ReadonlySet<string>;
}

export interface Partitioning {
  partitions: number;
  partitionBy: string | undefined;
}

/** A stream of events as it passes through one stage. */
interface Stream {
  id: string;
  stage: StagePlan;
  /** Events that agree in these fields are in one partition. Undefined if no fields promise that. */
  together: readonly string[] | undefined;
}

const statelessness = new WeakMap<RuleDocument, boolean>();

function needsItsKeysTogether(rule: RuleDocument): boolean {
  if (!statelessness.has(rule)) statelessness.set(rule, isStateless(rule));
  return !statelessness.get(rule);
}

const keyFieldsOf = (rule: RuleDocument): string[] => [...new Set([rule.keyBy ?? []].flat())].sort();

function flowId(...definition: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(definition)).digest("hex").slice(0, 12);
}

/** The stream of a rule's matches, which keep only the rule's key fields, unless `select` replaces them. */
function matchesOf(rule: RuleDocument, input: Stream): Stream {
  const selected = Object.keys(rule.select ?? {});
  const kept = keyFieldsOf(rule).filter(
    (field) => !selected.includes(field) && !selected.includes(String(parsePlainPath(field)[0])),
  );
  const together = input.together?.every((field) => kept.includes(field)) ? input.together : undefined;
  return { ...input, together };
}

export function planRules(
  rules: Iterable<RuleDocument>,
  { partitions, partitionBy }: Partitioning,
  draining: ReadonlySet<string> = new Set(),
): Plan {
  const flows = new Map<string, StagePlan>();
  const together = partitions === 1 ? [] : partitionBy === undefined ? undefined : [partitionBy];
  const input: Stream = { id: "input", stage: { rules: [], outlets: [] }, together };

  function place(rule: RuleDocument, stream: Stream): Stream {
    const keyFields = keyFieldsOf(rule);
    if (stream.together?.every((field) => keyFields.includes(field)) || !needsItsKeysTogether(rule)) {
      stream.stage.rules.push(rule);
      return stream;
    }
    const { from: source, ...alone } = rule;
    const id = flowId(stream.id, source ?? null, keyFields);
    let stage = flows.get(id);
    if (!stage) {
      stage = { rules: [], outlets: [] };
      flows.set(id, stage);
      stream.stage.outlets.push({ flow: id, source, keyFields });
    }
    stage.rules.push(alone);
    return { id, stage, together: keyFields };
  }

  // A rule that is switched off has no place, and so neither have those that read it.
  const readers = new Map<string | undefined, RuleDocument[]>();
  for (const rule of rules) {
    if (rule.enabled === false) continue;
    if (!readers.has(rule.from)) readers.set(rule.from, []);
    readers.get(rule.from)?.push(rule);
  }
  const streams: [string | undefined, Stream][] = [[undefined, input]];
  for (const [source, stream] of streams) {
    for (const rule of readers.get(source) ?? [])
      streams.push([rule.id, matchesOf(rule, place(rule, stream))]);
  }
  return { input: input.stage, flows, draining };
}
