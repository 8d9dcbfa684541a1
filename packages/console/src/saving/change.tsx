import { counted } from "@weir/authoring";
import type { RuleChanged } from "../service/rules.ts";
import { Checkbox } from "../ui/controls.tsx";
import { readStored, writeStored } from "../ui/storage.ts";

export const partialMatches = (count: number): string => counted(count, "partial match", "partial matches");

export const rememberedAuthor = (): string => readStored("localStorage", "author") ?? "";

export const rememberAuthor = (name: string): boolean => writeStored("localStorage", "author", name);

export function DrainChoice({ drain, onChange }: { drain: boolean; onChange(drain: boolean): void }) {
  return (
    <Checkbox checked={drain} onChange={onChange}>
      Drain: the old version starts nothing new, and finishes the partial matches that it has
    </Checkbox>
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
    draining > 0 && `Draining ${partialMatches(draining)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
