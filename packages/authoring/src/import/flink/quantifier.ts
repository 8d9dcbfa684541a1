import { isObject, type Repeat, type Times } from "@weir/rule-schema";
import { printed } from "../expressions.ts";
import type { Findings, SourceObject } from "../findings.ts";
import { convertCondition } from "./conditions.ts";
import { readTime } from "./time.ts";

export interface Loop {
  times?: Times | undefined;
  repeat?: Repeat | undefined;
  optional?: true | undefined;
  greedy?: true | undefined;
  until?: string | undefined;
  /** In milliseconds. */
  gap?: number | undefined;
}

const PROPERTIES = {
  SINGLE: "single",
  LOOPING: "looping",
  TIMES: "times",
  OPTIONAL: "optional",
  GREEDY: "greedy",
} as const;
const REPEATS: Readonly<Record<string, Repeat>> = {
  STRICT: "consecutive",
  SKIP_TILL_NEXT: "relaxed",
  SKIP_TILL_ANY: "allowCombinations",
};

/** Keys that only the dialect with settings on each node has. There `consumingStrategy` merely copies the edge. */
const NODE_SETTINGS = ["times", "untilCondition", "afterMatchSkipStrategy", "graph"];

export function readLoop(node: SourceObject, path: string, findings: Findings): Loop {
  const { quantifier } = node;
  const at = `${path}/quantifier`;
  if (!isObject(quantifier) || !Array.isArray(quantifier.properties)) {
    findings.invalid(at, 'A node needs a "quantifier" with a list of "properties".');
    return {};
  }
  const properties = quantifier.properties.map((property, index) =>
    findings.lookUp(PROPERTIES, property, `${at}/properties/${index}`, "property of a quantifier"),
  );
  const setting = (key: string): [unknown, string] =>
    node[key] == null ? [quantifier[key], `${at}/${key}`] : [node[key], `${path}/${key}`];
  const [until, untilPath] = setting("untilCondition");
  const [times, timesPath] = setting("times");
  const loop: Loop = {
    optional: properties.includes("optional") || undefined,
    greedy: properties.includes("greedy") || undefined,
    until:
      until == null ? undefined : printed(convertCondition(until, untilPath, findings), findings, untilPath),
  };
  const isEndless = properties.includes("looping");
  if (!isEndless && !properties.includes("times")) {
    if (isObject(times) && (times.from !== 1 || times.to !== 1 || times.windowTime != null)) {
      findings.differs(timesPath, '"times" has no effect without TIMES or LOOPING, here as in Flink.');
    }
    return loop;
  }

  const hasNodeSettings = "innerConsumingStrategy" in quantifier || NODE_SETTINGS.some((key) => key in node);
  const joinKey = hasNodeSettings ? "innerConsumingStrategy" : "consumingStrategy";
  const repeat = findings.lookUp(
    REPEATS,
    quantifier[joinKey] ?? "SKIP_TILL_NEXT",
    `${at}/${joinKey}`,
    "join between repeats",
  );
  const gap =
    isObject(times) && times.windowTime != null
      ? readTime(times.windowTime, `${timesPath}/windowTime`, findings)
      : undefined;
  return {
    ...loop,
    times: readTimes(times, isEndless, timesPath, findings),
    repeat: repeat === "relaxed" ? undefined : repeat,
    gap,
  };
}

function readTimes(times: unknown, isEndless: boolean, path: string, findings: Findings): Times | undefined {
  if (times == null && isEndless) return { min: 1 };
  const isCount = (count: unknown): count is number => Number.isInteger(count) && (count as number) >= 0;
  const { from, to = isEndless ? from : undefined } = isObject(times) ? times : ({} as SourceObject);
  if (!isCount(from) || !isCount(to))
    return findings.invalid(path, 'A loop needs "times" with whole numbers "from" and "to".');
  if (!isEndless) return from === to ? from : { min: from, max: to };
  if (to !== from) {
    findings.differs(
      `${path}/to`,
      `LOOPING means ${from} or more, so "to" has no effect, here as in Flink.`,
      "For an upper bound, use TIMES.",
    );
  }
  return { min: from };
}
