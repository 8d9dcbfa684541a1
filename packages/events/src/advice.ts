import type { ReadSettings } from "./read-options.ts";

/** A change of settings that answers a problem. */
export interface Remedy {
  /** Words for a button. */
  label: string;
  options: ReadSettings;
}

/** A warning or a fault as data, for a host that has controls in place of flags. */
export interface Advice {
  /** Names no flag, file or line. */
  message: string;
  remedies: Remedy[];
  /** A setting that would help, and whose value only the user knows. */
  asks?: keyof ReadSettings;
  /** What the reader chose by itself. */
  taken?: ReadSettings;
}

/** Advice in the making. `flags` gives the remedies as a sentence for the command line. */
export interface Problem extends Partial<Advice> {
  message: string;
  flags?: string;
}

export function remedy(label: string, options: ReadSettings): Remedy {
  return { label, options };
}

export function adviceOf(problem: Problem | string): Advice {
  if (typeof problem === "string") return { message: problem, remedies: [] };
  const { flags: _, remedies = [], ...advice } = problem;
  return { ...advice, remedies };
}

export function withFlags(problem: Problem | string): string {
  if (typeof problem === "string") return problem;
  return problem.flags === undefined ? problem.message : `${problem.message} ${problem.flags}`;
}
