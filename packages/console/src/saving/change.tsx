import { counted, grouped } from "@weir/authoring";
import { useState } from "react";
import type { RuleChanged } from "../service/rules.ts";
import { Checkbox } from "../ui/controls.tsx";
import { Notice } from "../ui/states.tsx";
import { readStored, writeStored } from "../ui/storage.ts";

export const partialMatches = (count: number): string => counted(count, "partial match", "partial matches");

export const rememberedAuthor = (): string => readStored("localStorage", "author") ?? "";

export const rememberAuthor = (name: string): boolean => writeStored("localStorage", "author", name);

export interface Draining {
  /** How many partial matches have all their events, and wait only for time to pass. */
  waiting: number;
  drain: boolean;
  setDrain(drain: boolean): void;
}

/** Whether the old version finishes its partial matches. It does by default where an alert would be lost. */
export function useDraining(waiting = 0): Draining {
  const [chosen, setDrain] = useState<boolean>();
  return { waiting, drain: chosen ?? waiting > 0, setDrain };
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
