import type { Limits } from "../contract.ts";

/**
 * What each thing costs, in steps. Whatever takes memory is dear, so that a budget is passed long before the
 * heap is full. Nothing that a cache can spare is counted, so that a restored engine decides alike.
 */
export const STEPS = {
  /** Testing a partial match against an event, or reading one of its events. */
  look: 1,
  /** Testing `having` on one of the matches that a loop stands for. */
  having: 5,
  take: 10,
  finish: 25,
  /** Giving a member of a cohort a run of its own. */
  separate: 50,
  /** Taking an event and also waiting on, which is how combinations multiply. */
  branch: 250,
} as const;

/** The work and the output of one rule and key, at one event or deadline. */
export class Budget {
  work = 0;
  /** Events in results. */
  output = 0;
  private readonly mostWork: number;
  private readonly mostOutput: number;

  constructor({ workPerEvent, outputPerEvent }: Limits) {
    this.mostWork = workPerEvent;
    this.mostOutput = outputPerEvent;
  }

  get isPassed(): boolean {
    return this.work > this.mostWork || this.output > this.mostOutput;
  }

  get passedLimit(): "workPerEvent" | "outputPerEvent" {
    return this.output > this.mostOutput ? "outputPerEvent" : "workPerEvent";
  }
}
