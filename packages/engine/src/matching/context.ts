import type { HostFunctions, Shared } from "@weir/conditions";
import type { Limits } from "../contract.ts";
import type { LaneOwner } from "../state/key-space.ts";
import type { Store } from "../state/store.ts";
import type { WindowStore } from "../state/windows.ts";
import type { Budget } from "./budget.ts";
import type { FaultHandler } from "./cursor.ts";

/** The sizes from which a shortcut pays. No result depends on them, which tests show by making them small. */
export interface Tuning {
  /** Partial matches that take one event in a loop, to form a cohort. */
  readonly cohortFrom: number;
  /** Partial matches of a lane, to look them up by value. */
  readonly hashFrom: number;
  /** Rules with one first step, to keep their starts once. */
  readonly shareStartsFrom: number;
  /** The most starts or windows that one event frees when their time is up. Later events free the rest. */
  readonly sweepSlice: number;
  /** The size of a piece of a snapshot, in numbers. */
  readonly pieceWeight: number;
  /** Moves all records after each call, and not only after a peak. */
  readonly alwaysCompact: boolean;
}

export const TUNING: Tuning = {
  cohortFrom: 6,
  hashFrom: 12,
  shareStartsFrom: 8,
  sweepSlice: 20_000,
  pieceWeight: 50_000,
  alwaysCompact: false,
};

/** A trace must show each partial match, and each event that a step refuses. */
export const NO_SHORTCUTS: Tuning = {
  ...TUNING,
  cohortFrom: Infinity,
  hashFrom: Infinity,
  shareStartsFrom: Infinity,
};

/** What all rules of one engine have in common. */
export interface Context {
  readonly store: Store;
  readonly windows: WindowStore;
  /** The rules by their numbers. */
  readonly owners: (LaneOwner | null)[];
  readonly unusedNumbers: number[];
  readonly functions: HostFunctions;
  readonly shared: Shared;
  readonly limits: Limits;
  readonly budget: Budget;
  readonly tuning: Tuning;
  readonly traced: boolean;
  readonly onFault: FaultHandler;
}
