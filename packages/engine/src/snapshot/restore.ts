/** Fills a new engine from a snapshot: first with the rules as they were, which then change to those that it was given. */
import type { RuleChange, Snapshot } from "../contract.ts";
import type { Core } from "../core.ts";
import type { Checked } from "../rules/documents.ts";
import type { TimeOrder } from "../time/time-order.ts";
import { type SavedHead, type SavedPiece, SNAPSHOT_VERSION } from "./format.ts";
import { LaneReader, NumberReader, need, PendingTimers } from "./lane-reader.ts";
import { numberOf, readArrivals } from "./piece.ts";
import { RestoredRules } from "./restore-rules.ts";
import { headOfVersion1, readVersion1, type Version1 } from "./version-1.ts";

/** A snapshot that is none, is damaged, or comes from a newer Weir. */
export class InvalidSnapshotError extends Error {
  override readonly name = "InvalidSnapshotError";
}

function checkVersion(snapshot: Snapshot | undefined): void {
  if (snapshot?.format !== "weir-snapshot" || !Number.isInteger(snapshot.version) || snapshot.version < 1) {
    throw new InvalidSnapshotError(
      "This is not a Weir snapshot. Pass the value of engine.snapshot(), parsed if it was stored as JSON.",
    );
  }
  if (snapshot.version > SNAPSHOT_VERSION) {
    throw new InvalidSnapshotError(
      `The snapshot has version ${snapshot.version}, and this Weir reads up to ${SNAPSHOT_VERSION}. Upgrade Weir.`,
    );
  }
}

export function reportingDamage<Outcome>(read: () => Outcome): Outcome {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof InvalidSnapshotError) throw cause;
    throw new InvalidSnapshotError(`The snapshot is damaged: ${(cause as Error).message}.`, { cause });
  }
}

export class Restoring {
  private head: SavedHead | null = null;
  private rules: RestoredRules | null = null;
  private readonly core: Core;
  private readonly order: TimeOrder;
  private readonly documents: readonly Checked[];
  private readonly timers: PendingTimers;
  private pieces = 0;
  private isWhole = false;

  constructor(core: Core, order: TimeOrder, documents: readonly Checked[]) {
    this.core = core;
    this.order = order;
    this.documents = documents;
    this.timers = new PendingTimers(core.store);
  }

  addLine(line: string): void {
    if (typeof line !== "string") checkVersion(undefined);
    if (line.trim() !== "") this.add(reportingDamage(() => JSON.parse(line)));
  }

  /** Takes a whole snapshot, its head, or its next piece. */
  add(part: unknown): void {
    if (this.head === null) checkVersion(part as Snapshot);
    reportingDamage(() => {
      if (this.head !== null) this.readPiece(part as SavedPiece);
      else if ((part as Snapshot).version === 1) this.readFirstVersion(part as Version1);
      else {
        this.readHead(part as SavedHead);
        if (Object.hasOwn(part as object, "piece")) this.readPiece(part as SavedPiece);
      }
    });
  }

  /** Sets all documents. Returns the head, and what became of each rule that it knew. */
  finish(): { head: SavedHead; changes: RuleChange[] } {
    const { head, rules } = this;
    if (head === null || rules === null) checkVersion(undefined);
    return reportingDamage(() => {
      if (!this.isWhole) throw new Error("its last piece is missing");
      this.timers.setAll();
      for (const state of this.core.windows.states) state.putInOrder();
      return { head: need(head), changes: this.core.between(() => need(rules).change()) };
    });
  }

  private readHead(head: SavedHead): RestoredRules {
    const { core, order } = this;
    core.cursor.serial = numberOf(head.serial);
    core.outbox.errors = numberOf(head.counts.errors);
    order.late = numberOf(head.counts.late);
    order.watermark = numberOf(head.watermark);
    order.highest = numberOf(head.highest);
    this.head = head;
    this.rules = new RestoredRules(core, head, this.documents, this.timers);
    return this.rules;
  }

  private readFirstVersion(saved: Version1): void {
    readVersion1(saved, this.readHead(headOfVersion1(saved)), this.core.store, this.order, this.timers);
    this.isWhole = true;
  }

  private readPiece(piece: SavedPiece): void {
    const rules = need(this.rules);
    if (this.isWhole || piece.piece !== this.pieces++)
      throw new Error("a piece of it is missing or out of order");
    this.isWhole = piece.last === true;
    const arrivals = readArrivals(piece);
    const lanes = new LaneReader(piece.lanes, this.core.store, arrivals, this.timers, rules.versions);
    for (const key of piece.keys) lanes.readNext(key);
    const windows = new NumberReader(piece.windows);
    for (const key of piece.windowKeys) {
      const window = rules.windows[windows.next()];
      const events = windows.each(() => need(arrivals[windows.next()]));
      window?.state.fill(key, events);
    }
    for (let at = 0; at < piece.buffered.length; at += 2) {
      const { event, time } = need(arrivals[piece.buffered[at] as number]);
      this.order.buffer.add(event, time, numberOf(piece.buffered[at + 1]));
    }
    for (const [rule, key, deadline] of piece.silences) rules.addSilence(rule, key, deadline ?? Infinity);
  }
}
