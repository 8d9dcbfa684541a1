import { Arena } from "./arena.ts";
import { Deadlines } from "./deadlines.ts";
import { LANE_EPOCH, LARGEST_RECORD, type Lane } from "./records.ts";
import { ValueTable } from "./value-table.ts";

/** An engine's records, with their deadlines and a true count of what they hold. */
export class Store extends Arena {
  /** Runs, members of cohorts and held matches. */
  partialMatches = 0;
  /** Nodes of taken events, and entries in the logs of loops. */
  heldEvents = 0;
  /** The same two, without what the open lane holds. */
  sizeBefore = 0;
  heldBefore = 0;
  /** The cohorts that have lost a run or a member, and must be put right before their lane is closed. */
  readonly untidy: { tidy(): void }[] = [];
  /** Grows with each snapshot. A lane of an earlier epoch goes to `preserve` before it changes. */
  epoch = 0;
  preserve: ((lane: Lane) => void) | null = null;
  readonly deadlines: Deadlines = new Deadlines(this);
  /** Deadlines that only free memory, and so may be met a little later. */
  readonly quietDeadlines: Deadlines = new Deadlines(this, this.deadlines);
  valueTable: ValueTable = new ValueTable(this);

  constructor() {
    super(LARGEST_RECORD);
  }

  get openSize(): number {
    return this.partialMatches - this.sizeBefore;
  }

  get openHeld(): number {
    return this.heldEvents - this.heldBefore;
  }

  protect(lane: Lane): void {
    if (this.preserve !== null && this.get(lane, LANE_EPOCH) !== this.epoch) this.preserve(lane);
  }

  tidy(): void {
    while (this.untidy.length > 0) this.untidy.pop()?.tidy();
  }

  override clear(): void {
    super.clear();
    this.partialMatches = this.heldEvents = 0;
    this.deadlines.forgetTimers();
    this.quietDeadlines.forgetTimers();
    this.valueTable = new ValueTable(this);
  }
}
