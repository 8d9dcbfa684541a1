import { counted, grouped } from "@weir/authoring";
import { useCallback, useState } from "react";
import { useSession } from "../app/session.ts";
import { countWaitingMatches, type RuleChanged } from "../service/rules.ts";
import { Checkbox } from "../ui/controls.tsx";
import { Notice } from "../ui/states.tsx";
import { readStored, writeStored } from "../ui/storage.ts";
import { useAsync, useStable } from "../ui/use-async.ts";

const RECOUNT_MS = 2000;

export const partialMatches = (count: number): string => counted(count, "partial match", "partial matches");

export const rememberedAuthor = (): string => readStored("localStorage", "author") ?? "";

export const rememberAuthor = (name: string): boolean => writeStored("localStorage", "author", name);

export interface Draining {
  /** How many partial matches have all their events, and wait only for time to pass. */
  waiting: number;
  isCounting: boolean;
  drain: boolean;
  setDrain(drain: boolean): void;
}

/**
 * Whether the rules that a change stops finish their partial matches. They do by default where an alert would be
 * lost. The count is kept up to date, since a match may become complete while a dialog is open.
 */
export function useDraining(stopped: readonly string[]): Draining {
  const { rules } = useSession();
  const ids = useStable(
    rules.flatMap(({ id, state }) => (state !== "disabled" && stopped.includes(id) ? id : [])),
  );
  const count = useCallback(
    async (signal: AbortSignal) => {
      const counts = await Promise.all(ids.map((id) => countWaitingMatches(id, signal)));
      return counts.reduce((sum, each) => sum + each, 0);
    },
    [ids],
  );
  const { value: waiting = 0, loading, error } = useAsync(count, RECOUNT_MS);
  const [chosen, setDrain] = useState<boolean>();
  // Without a count, finishing is the choice that can lose nothing.
  return { waiting, isCounting: loading, drain: chosen ?? (waiting > 0 || error !== undefined), setDrain };
}

export function DrainChoice({ waiting, drain, setDrain }: Draining) {
  return (
    <>
      {waiting > 0 && (
        <Notice kind={drain ? "info" : "warning"}>
          {waiting === 1
            ? "1 match is complete, and only waits for its window to close."
            : `${grouped(waiting)} matches are complete, and only wait for their windows to close.`}
          {!drain &&
            ` Unless you tick the box below, ${waiting === 1 ? "that alert is" : "those alerts are"} lost.`}
        </Notice>
      )}
      <Checkbox checked={drain} onChange={setDrain}>
        Finish what is under way. The old version starts nothing new.
      </Checkbox>
    </>
  );
}

/** What the service says that a change did. `done` is such as "Saved". */
export function describeChange(
  done: string,
  { id, version, outcome, dropped, draining }: RuleChanged,
): string {
  if (outcome === "unchanged") return `${id} is unchanged.`;
  return [
    outcome === "removed" ? `${done} ${id}.` : `${done} ${id} as version ${version}.`,
    outcome === "pending" && "It runs once the service is ready.",
    dropped > 0 && `Dropped ${partialMatches(dropped)}.`,
    draining > 0 && `Finishing ${partialMatches(draining)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
