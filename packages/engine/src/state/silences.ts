/** The time after a match in which `suppress` keeps a key quiet. */
import type { Ledger } from "../rules/ledger.ts";
import type { Arena } from "./arena.ts";
import { addTimer, removeTimer, SILENCE, type Timer } from "./deadlines.ts";

interface Silence {
  readonly ledger: Ledger;
  readonly key: string;
}

/** Returns the timer that ends it, for the caller to set. */
export function addSilence(arena: Arena, ledger: Ledger, key: string): Timer {
  const timer = addTimer(arena, SILENCE, 0, { ledger, key } satisfies Silence);
  ledger.silences ??= new Map();
  ledger.silences.set(key, timer);
  return timer;
}

export function endSilence(arena: Arena, timer: Timer): void {
  const { ledger, key } = arena.getValue<Silence>(timer);
  ledger.silences?.delete(key);
  removeTimer(arena, timer);
}

export function endSilences(arena: Arena, ledger: Ledger): void {
  for (const timer of ledger.silences?.values() ?? []) endSilence(arena, timer);
}
