import type { Failure } from "@weir/conditions";
import type { EventRef, NearMiss } from "./explanation.ts";

const MOST_REFUSALS = 8;
const REFUSALS_SHOWN = 3;
const EVENTS_AT_EACH_END = 5;

export interface Attempt {
  readonly number: number;
  readonly key: string | null;
  /** By step name: how far the attempt has been counted in the funnel. */
  readonly counted: Map<string, "reached" | "completed">;
  matched: boolean;
  /** Where `Endings` has counted it. */
  outcome?: object;
}

type Refusal = NearMiss["refused"][number] & { step: string };

/** The last event of a partial match, linked to those before. It lives only as long as the engine's own. */
export class Link {
  readonly attempt: Attempt;
  readonly step: string;
  readonly event: EventRef;
  readonly before: Link | undefined;
  readonly length: number;
  /** Events that `step` has taken in a row. */
  readonly run: number;
  /** It holds the event whose story is told. */
  readonly inFocus: boolean;
  #refusals: Refusal[] | undefined;

  constructor(attempt: Attempt, step: string, event: EventRef, before: Link | undefined, inFocus: boolean) {
    this.attempt = attempt;
    this.step = step;
    this.event = event;
    this.before = before;
    this.length = (before?.length ?? 0) + 1;
    this.run = before?.step === step ? before.run + 1 : 1;
    this.inFocus = inFocus || (before?.inFocus ?? false);
  }

  refuse(step: string, event: EventRef, failures: Failure[], isRoutine: boolean): void {
    this.#refusals ??= [];
    const same = this.#refusals.find(
      (refusal) => refusal.step === step && sameParts(refusal.failures, failures),
    );
    // Routine refusals get only half of the room, so that they cannot crowd out those that matter.
    const room = isRoutine ? MOST_REFUSALS / 2 : MOST_REFUSALS;
    if (same) same.count++;
    else if (this.#refusals.length < room)
      this.#refusals.push({ step, event, failures, count: 1, ...(isRoutine && { routine: true }) });
  }

  refusedBy(step: string | undefined): NearMiss["refused"] {
    return (this.#refusals ?? [])
      .filter((refusal) => refusal.step === step)
      .sort(
        (a, b) =>
          Number(!b.routine) - Number(!a.routine) ||
          a.failures.length - b.failures.length ||
          a.count - b.count,
      )
      .slice(0, REFUSALS_SHOWN)
      .map(({ step: _, ...refusal }) => refusal);
  }

  taken(): NearMiss["taken"] {
    const taken: NearMiss["taken"] = [];
    for (let link: Link | undefined = this; link; link = link.before) {
      const nearAnEnd = link.length <= EVENTS_AT_EACH_END || link.length > this.length - EVENTS_AT_EACH_END;
      if (nearAnEnd) taken.unshift({ step: link.step, event: link.event });
    }
    return taken;
  }
}

function sameParts(a: readonly Failure[], b: readonly Failure[]): boolean {
  return a.length === b.length && a.every((failure, at) => failure.condition === b[at]?.condition);
}
