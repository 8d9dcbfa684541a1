/** Explanations in plain words. The console shows them as they are, so they name no property and no flag. */
import type { Failure } from "@weir/conditions";
import type { EndReason } from "@weir/engine";
import { formatDuration } from "@weir/rule-schema";
import { brief, grouped } from "../report/wording.ts";
import type { Ending, Progress, StoryEntry } from "./explanation.ts";
import { missedThreshold } from "./thresholds.ts";

const quoted = (name: string | undefined) => JSON.stringify(name ?? "");

/** Why a partial match ended, as a phrase. */
export function describeEnding({
  reason,
  step,
  forbiddenBy,
}: Pick<Ending, "reason" | "step" | "forbiddenBy">): string {
  const waiting = step === undefined ? "" : ` while waiting for ${quoted(step)}`;
  const phrases: Record<EndReason, string> = {
    contiguity: `the very next event had to fit ${quoted(step)}, and did not`,
    forbidden: `an event that ${quoted(forbiddenBy)} forbids came${waiting}`,
    until: `an event that stops the repeats came${waiting}`,
    greedy: "a longer run of the same events took its place",
    window: `the rule's time ran out${waiting}`,
    stepWindow: `the step's time ran out${waiting}`,
    gap: `the pause between two repeats grew too long${waiting}`,
    skip: "an overlapping match was reported instead",
    having: "every step was found, but the condition on the whole match failed",
    suppress: "every step was found, but the rule was still silent after an earlier match",
    limit: `it was dropped at the limit on partial matches${waiting}`,
    budget: `it was dropped because its key went over the rule's budget of work or output${waiting}`,
    endOfInput: `the input ended${waiting}`,
  };
  return phrases[reason];
}

/** "4 of the 5 needed" */
export function describeProgress({ have, needed }: Progress): string {
  return `${grouped(have)} of the ${grouped(needed)} needed`;
}

export function describeValues(values: Failure["values"]): string {
  return Object.entries(values)
    .map(
      ([name, value]) => `${name} is ${value === null || value === undefined ? "missing" : brief(value, 60)}`,
    )
    .join(", ");
}

/** What a failed part read: how near a count or total came, or else its values. */
export function describeReading(failure: Failure): string {
  const { value = 0, needed } = missedThreshold(failure) ?? {};
  return needed === undefined ? describeValues(failure.values) : describeProgress({ have: value, needed });
}

/** Each failed part, with what it read. */
export function describeFailures(failures: readonly Failure[] = []): string {
  return failures
    .map((failure) => {
      const read = describeReading(failure);
      return read ? `${failure.condition} (${read})` : failure.condition;
    })
    .join("; ");
}

/** One entry of a story as a phrase, without its time and event. */
export function describeStoryEntry(entry: StoryEntry): string {
  const { type, step, attempts, failures, reason, progress, lateBy = 0 } = entry;
  const who = `${attempts.length === 1 ? "attempt" : "attempts"} ${attempts.map((number) => `#${number}`).join(", ")}`;
  const why = failures?.length ? `: ${describeFailures(failures)}` : "";
  if (type === "late") return `came ${formatDuration(Math.ceil(lateBy))} too late, so the rule never saw it`;
  if (type === "filtered") return `kept out by the filter${why}`;
  if (type === "keyless") return "skipped, since it lacks the key";
  if (type === "offered") return "offered to the pattern";
  if (type === "took") return `taken by ${quoted(step)} for ${who}`;
  if (type === "matched") return `${who} matched`;
  if (type === "refused")
    return `does not fit ${quoted(step)}${attempts.length > 0 ? ` of ${who}` : ""}${why}`;
  const shortfall = progress ? ` (${describeProgress(progress)})` : "";
  return `${who}: ${reason && describeEnding({ ...entry, reason })}${shortfall}${why}`;
}
