import { isObject } from "../json.ts";
import type { PatternNode } from "../pattern-tree.ts";
import type { Report } from "./report.ts";

/** As written, where the tree has raised a 0 and filled in what is faulty. */
function boundsOf(times: unknown): { min: unknown; max: unknown } {
  return isObject(times) ? { min: times.min, max: times.max } : { min: times, max: times };
}

function checkGreedy(node: PatternNode, report: Report): void {
  const greedy = [...node.parts, "greedy"];
  const { min, max } = boundsOf(node.written.times);
  if (!node.loops) {
    report.key(
      "greedy-without-times",
      greedy,
      "Only a loop can be greedy.",
      withTimesOrWithout("greedy", node),
    );
  } else if (node.repeat === "allowCombinations") {
    const message = 'A greedy loop takes every event, and "allowCombinations" passes some over.';
    report.key("greedy-with-combinations", greedy, message, 'Remove "greedy" or "repeat".');
  } else if (typeof min === "number" && min === max) {
    const message = `This loop takes exactly ${min}, so "greedy" cannot make it take more.`;
    const patch = [{ op: "replace" as const, path: `${node.path}/times`, value: { min } }];
    const fix = `For ${min} or more, write "times": { "min": ${min} }.`;
    report.warning("greedy-fixed-count", greedy, message, fix, { title: `Take ${min} or more`, patch });
  }
}

function withTimesOrWithout(key: string, { negated }: PatternNode): string {
  return negated ? `Remove "${key}".` : `Add "times", as in "times": { "min": 1 }, or remove "${key}".`;
}

export function checkLoop(node: PatternNode, report: Report): void {
  const { written, parts } = node;
  for (const key of node.loops ? [] : ["repeat", "gap", "until"]) {
    if (written[key] === undefined) continue;
    const message = `"${key}" belongs to a loop, and this step has no "times".`;
    report.key("needs-times", [...parts, key], message, withTimesOrWithout(key, node));
  }
  const { min, max } = boundsOf(written.times);
  if (typeof min === "number" && typeof max === "number" && max < min) {
    const message = `"max" is ${max}, below the "min" of ${min}.`;
    report.value("max-below-min", [...parts, "times", "max"], message, 'Swap them, or remove "max".');
  }
  if (node.greedy && node.kind === "step") checkGreedy(node, report);
}
