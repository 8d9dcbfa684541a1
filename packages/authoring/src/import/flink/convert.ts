import { type AfterMatch, formatDuration, isObject } from "@weir/rule-schema";
import type { Draft, Findings, SourceObject } from "../findings.ts";
import { type DraftStep, type Gathered, readGraph, refuseGroupCondition, repeats } from "./graph.ts";

const STRATEGIES = {
  NO_SKIP: "noSkip",
  SKIP_TO_NEXT: "skipToNext",
  SKIP_PAST_LAST_EVENT: "skipPastLastEvent",
  SKIP_TO_FIRST: "skipToFirst",
  SKIP_TO_LAST: "skipToLast",
} as const;

/** A graph of dynamic Flink CEP, in either dialect. Its name only copies a step's, so it suggests no id. */
export function convertFlink(graph: SourceObject, path: string, findings: Findings, isKeyed: boolean): Draft {
  const gathered: Gathered = { findings, windows: [], skips: [] };
  const steps = readGraph(graph, path, gathered);
  refuseGroupCondition(graph, path, findings);
  const within = chooseWindow(gathered);
  const afterMatch = chooseSkip(gathered);

  const [first] = steps;
  if (first?.windowPath !== undefined) {
    findings.differs(
      first.windowPath,
      "No event comes before the first step, so this PREVIOUS_AND_CURRENT window has no effect.",
    );
  }
  if (first !== undefined) first.within = undefined;
  warnAboutEnd(graph, path, steps, findings);
  if (!isKeyed && !findings.failed && (steps.length > 1 || first?.group || first?.times)) {
    findings.differs(
      path,
      "A Flink job keys its stream outside the rule, so this rule matches across all events.",
      "Give the job's key with --key-by.",
    );
  }
  const pattern = writeSteps(steps, "/pattern", within, findings);
  return {
    name: undefined,
    body: withoutGaps({ within: within && formatDuration(within), afterMatch, pattern }),
  };
}

function chooseWindow({ windows, findings }: Gathered): number | undefined {
  const [smallest] = windows.toSorted((a, b) => a.milliseconds - b.milliseconds);
  if (smallest === undefined) return undefined;
  findings.origins.set("/within", smallest.path);
  for (const { milliseconds, path } of windows) {
    if (milliseconds === smallest.milliseconds) continue;
    findings.differs(
      path,
      `This window has no effect: the smallest, ${formatDuration(smallest.milliseconds)}, holds for the whole pattern, here as in Flink.`,
    );
  }
  return smallest.milliseconds;
}

function readSkip(skip: unknown, path: string, findings: Findings): AfterMatch | undefined {
  if (!isObject(skip)) return findings.invalid(path, 'A skip strategy must be an object with a "type".');
  const strategy = findings.lookUp(STRATEGIES, skip.type, `${path}/type`, "skip strategy");
  if (strategy !== "skipToFirst" && strategy !== "skipToLast") return strategy;
  if (typeof skip.patternName === "string") return { strategy, step: skip.patternName };
  return findings.invalid(path, `${skip.type} needs a "patternName".`);
}

/** A Flink pattern has the strategy that its `begin` was given. */
function chooseSkip({ skips, findings }: Gathered): AfterMatch | undefined {
  const [chosen, ...others] = skips.map(({ strategy, path }) => ({
    skip: readSkip(strategy, path, findings),
    path,
  }));
  if (chosen?.skip === undefined) return undefined;
  findings.origins.set("/afterMatch", chosen.path);
  for (const { skip, path } of others) {
    if (skip === undefined || skip === "noSkip" || JSON.stringify(skip) === JSON.stringify(chosen.skip))
      continue;
    findings.differs(
      path,
      "A rule has one skip strategy, that of its root or first node. This other one has no effect.",
    );
  }
  return chosen.skip === "noSkip" ? undefined : chosen.skip;
}

function warnAboutEnd(graph: SourceObject, path: string, steps: DraftStep[], findings: Findings): void {
  let last = steps.at(-1);
  if (
    repeats(graph.quantifier) &&
    JSON.stringify(graph.quantifier) !== JSON.stringify(last?.link.node.quantifier)
  ) {
    findings.differs(
      `${path}/quantifier`,
      "The root's quantifier has no effect, here as in Flink.",
      "To repeat the pattern, put it in a COMPOSITE node.",
    );
  }
  while (last?.group) last = last.group.at(-1);
  if (last?.greedy && typeof last.times === "object") {
    findings.differs(
      `${last.link.path}/quantifier`,
      "At the end of a pattern Flink ignores GREEDY and reports every length of the loop. Weir reports only the longest.",
      "For Flink's results, remove GREEDY.",
    );
  }
}

function writeSteps(
  steps: DraftStep[],
  path: string,
  ruleWindow: number | undefined,
  findings: Findings,
): object[] {
  // A bound above the rule's window changes nothing, and Weir refuses it.
  const bound = (time: number | undefined): string | undefined =>
    time === undefined || time > (ruleWindow ?? time) ? undefined : formatDuration(time);
  return steps.map(
    ({ link, group, contiguity, where, times, repeat, optional, greedy, until, within, gap }, index) => {
      const at = `${path}/${index}`;
      findings.origins.set(at, link.path);
      findings.origins.set(`${at}/name`, `${link.path}/name`);
      findings.origins.set(`${at}/where`, `${link.path}/condition`);
      for (const key of ["optional", "greedy", "repeat"])
        findings.origins.set(`${at}/${key}`, `${link.path}/quantifier`);
      if (link.edge) findings.origins.set(`${at}/contiguity`, `${link.edge.path}/type`);
      return withoutGaps({
        name: group ? undefined : link.name,
        contiguity: contiguity === "followedBy" ? undefined : contiguity,
        where,
        times,
        repeat,
        optional,
        greedy,
        until,
        within: bound(within),
        gap: bound(gap),
        group: group && writeSteps(group, `${at}/group`, ruleWindow, findings),
      });
    },
  );
}

function withoutGaps(properties: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}
