import type { Failure } from "@weir/conditions";
import type { EndReason } from "@weir/engine";
import { brief } from "../report/wording.ts";
import type { Ending, StoryEntry } from "./explanation.ts";

const quoted = (name: string | undefined) => JSON.stringify(name ?? "");

/** Why a partial match ended, as a phrase. */
export function describeEnding({
  reason,
  step,
  forbiddenBy,
}: Pick<Ending, "reason" | "step" | "forbiddenBy">): string {
  const waiting = step === undefined ? "" : ` while waiting for ${quoted(step)}`;
  const phrases: Record<EndReason, string> = {
    contiguity: `broken contiguity: ${quoted(step)} had to take the very next event, and refused it`,
    forbidden: `an event that ${quoted(forbiddenBy)} forbids came${waiting}`,
    until: `"until" ended the loop${waiting}`,
    greedy: "the greedy loop took another event, so the shorter fork gave way",
    window: `the rule's window closed${waiting}`,
    stepWindow: `the step's window closed${waiting}`,
    gap: `the gap between repeats ran out${waiting}`,
    skip: `skipped by "afterMatch" after another match${step === undefined ? "" : `,${waiting}`}`,
    having: 'the pattern was complete, but "having" failed',
    suppress: 'the pattern was complete, but "suppress" silenced the match',
    limit: `dropped at the limit on partial matches${waiting}`,
    endOfInput: `the input ended${waiting}`,
  };
  return phrases[reason];
}

export function describeValues(values: Failure["values"]): string {
  return Object.entries(values)
    .map(
      ([name, value]) => `${name} is ${value === null || value === undefined ? "missing" : brief(value, 60)}`,
    )
    .join(", ");
}

/** Each failed part, with the values that it read. */
export function describeFailures(failures: readonly Failure[] = []): string {
  return failures
    .map(({ condition, values }) => {
      const read = describeValues(values);
      return read ? `${condition} (${read})` : condition;
    })
    .join("; ");
}

/** One entry of a story as a phrase, without its time and event. */
export function describeStoryEntry(entry: StoryEntry): string {
  const { type, step, attempts, failures, reason } = entry;
  const who = `${attempts.length === 1 ? "attempt" : "attempts"} ${attempts.map((number) => `#${number}`).join(", ")}`;
  const why = failures?.length ? `: ${describeFailures(failures)}` : "";
  if (type === "late") return `late by ${entry.lateBy} ms, so never matched`;
  if (type === "filtered") return `kept out by the filter${why}`;
  if (type === "keyless") return "skipped, since it lacks the key";
  if (type === "offered") return "offered to the pattern";
  if (type === "took") return `taken by ${quoted(step)} for ${who}`;
  if (type === "matched") return `${who} matched`;
  if (type === "refused")
    return `refused by ${quoted(step)} ${attempts.length > 0 ? `for ${who}` : "as a start"}${why}`;
  return `a fork of ${who} ended: ${reason && describeEnding({ ...entry, reason })}${why}`;
}
