/**
 * A snapshot that is written a piece at a time, while events go on. It is the state of the moment at which it
 * began, because a lane or a window that is about to change is written first. Events themselves never change.
 */
import type { Core } from "../core.ts";
import type { Loss } from "../matching/account.ts";
import { type Rule, ruleAt, type Views } from "../matching/rule.ts";
import type { Ledger } from "../rules/ledger.ts";
import { NONE } from "../state/arena.ts";
import { TIMER_DEADLINE } from "../state/deadlines.ts";
import type { KeyWindow } from "../state/key-window.ts";
import { LANE_EPOCH, LANE_IN_RULE, LANE_RULE, type Lane } from "../state/records.ts";
import type { WindowState } from "../state/windows.ts";
import type { TimeOrder } from "../time/time-order.ts";
import {
  type SavedHead,
  type SavedPiece,
  type SavedRule,
  type SavedVersion,
  type SavedViews,
  SNAPSHOT_VERSION,
} from "./format.ts";
import { Piece } from "./piece.ts";
import { encodeValue } from "./values.ts";

export type HostState = Pick<SavedHead, "ended" | "guard"> & { events: number };

export class Saving {
  readonly head: SavedHead;
  private readonly core: Core;
  private readonly pieceWeight: number;
  private readonly versions = new Map<Rule, number>();
  private readonly windows = new Map<WindowState, number>();
  /** Each step adds a little to the piece at hand. */
  private readonly steps: Iterator<void>;
  private readonly full: Piece[] = [];
  private piece: Piece | null;
  private piecesGiven = 0;

  constructor(core: Core, order: TimeOrder, { events, ended, guard }: HostState, pieceWeight: number) {
    const { store, windows, versions } = core;
    this.core = core;
    this.pieceWeight = pieceWeight;
    for (const rule of versions.allRules()) this.versions.set(rule, this.versions.size);
    for (const { state } of core.allWindows()) this.windows.set(state, this.windows.size);
    const ledgers = [...versions.ledgers.values()];
    this.head = {
      format: "weir-snapshot",
      version: SNAPSHOT_VERSION,
      serial: core.cursor.serial,
      watermark: `${order.watermark}`,
      highest: `${order.highest}`,
      ended,
      counts: { events, late: order.late, errors: core.outbox.errors },
      rules: ledgers.map((ledger) => this.saveRule(ledger)),
      retiredIds: [...versions.retiredIds].map(([id, ids]) => [id, ids.save()]),
      ...(guard && { guard }),
    };
    const silences = ledgers.map((ledger) => ({
      keys: [...(ledger.silences?.keys() ?? [])],
      deadlines: Float64Array.from(ledger.silences?.values() ?? [], (timer) =>
        store.getFloat(timer, TIMER_DEADLINE),
      ),
    }));
    this.piece = new Piece(store, this.versions);
    this.steps = this.fill(order.buffer.list(), silences);
    store.epoch++;
    windows.epoch++;
    store.preserve = (lane) => this.addKey(lane);
    windows.preserve = (state, window) => this.addWindow(state, window);
  }

  /** Whether it still watches the engine. */
  get isOpen(): boolean {
    return this.piece !== null;
  }

  /** Null after the last. */
  next(): SavedPiece | null {
    while (this.full.length === 0 && this.isOpen) this.step();
    const piece = this.full.shift();
    return piece?.save(this.piecesGiven++, this.full.length === 0 && !this.isOpen) ?? null;
  }

  /** Copies all that is left, so that the engine is free to move its records or to begin another snapshot. */
  detach(): void {
    while (this.isOpen) this.step();
  }

  abandon(): void {
    if (this.isOpen) this.close();
    this.full.length = 0;
  }

  private step(): void {
    if (!this.steps.next().done) return;
    this.full.push(this.piece as Piece);
    this.close();
  }

  private close(): void {
    this.piece = null;
    this.core.store.preserve = this.core.windows.preserve = null;
  }

  private *fill(
    waiting: ReturnType<TimeOrder["buffer"]["list"]>,
    silences: { keys: string[]; deadlines: Float64Array }[],
  ): Generator<void> {
    const { store, windows } = this.core;
    for (const each of waiting) yield this.room().addWaiting(each);
    for (const [rule, { keys, deadlines }] of silences.entries()) {
      for (const [at, key] of keys.entries()) {
        this.room().silences.push([rule, key, deadlines[at] === Infinity ? null : (deadlines[at] as number)]);
        yield;
      }
    }
    // A lane that is written goes to the back of its rule's ring, where new lanes come too.
    for (const rule of this.versions.keys()) {
      while (rule.lanes !== NONE) {
        const lane = store.first(rule.lanes, LANE_IN_RULE);
        if (store.get(lane, LANE_EPOCH) === store.epoch) break;
        yield this.addKey(lane);
      }
    }
    for (const state of this.windows.keys()) {
      for (const window of state.keys.values()) {
        // Keys that came since are last in the map, and may come as fast as pieces are taken.
        if (window.born === windows.epoch) break;
        if (window.epoch !== windows.epoch) yield this.addWindow(state, window);
      }
    }
  }

  /** The piece to add to. */
  private room(): Piece {
    const piece = this.piece as Piece;
    if (piece.weight < this.pieceWeight) return piece;
    this.full.push(piece);
    this.piece = new Piece(this.core.store, this.versions);
    return this.piece;
  }

  /** The lanes of one key go into one piece, since they hold the same events. */
  private addKey(first: Lane): void {
    const { store, context } = this.core;
    const { lanes } = this.room();
    for (const lane of ruleAt(context, store.get(first, LANE_RULE)).space.lanesBeside(first)) {
      if (store.get(lane, LANE_EPOCH) === store.epoch) continue;
      const rule = ruleAt(context, store.get(lane, LANE_RULE));
      lanes.write(rule, lane);
      store.set(lane, LANE_EPOCH, store.epoch);
      store.unlink(lane + LANE_IN_RULE);
      store.insertBefore(rule.lanes, lane + LANE_IN_RULE);
    }
  }

  private addWindow(state: WindowState, window: KeyWindow): void {
    const arrivals = window.arrivals(state.store);
    const most = Math.ceil(this.pieceWeight / 10);
    window.epoch = this.core.windows.epoch;
    for (let at = 0; at < arrivals.length; at += most)
      this.room().addWindow(this.windows.get(state) as number, window.key, arrivals.slice(at, at + most));
  }

  private saveViews(views: Views | undefined): { views?: SavedViews } {
    if (!views?.size) return {};
    return {
      views: [...views].map(([name, { window, since }]) => [
        name,
        this.windows.get(window.state) as number,
        since,
      ]),
    };
  }

  private saveVersion(rule: Rule): SavedVersion {
    const { following } = rule;
    return {
      number: this.versions.get(rule) as number,
      size: rule.size,
      ...this.saveViews(rule.views),
      ...(following && { follows: [this.versions.get(following.holder) as number, following.since] }),
    };
  }

  private saveRule(ledger: Ledger): SavedRule {
    const { store } = this.core;
    const { current, program, draining, windows } = ledger;
    const isAtWork = current !== null && (current.size > 0 || current.following !== null);
    const hasState = isAtWork || windows !== null || draining.length > 0 || ledger.silences?.size;
    const losses = Array.from(
      ledger.losses?.values() ?? [],
      (timer): NonNullable<SavedRule["losses"]>[number] => {
        const { limit, text, key, count } = store.getValue<Loss>(timer);
        return [limit, text, encodeValue(key), count, store.getFloat(timer, TIMER_DEADLINE)];
      },
    );
    return {
      id: ledger.id,
      counts: ledger.counts(),
      cost: { work: ledger.work + ledger.sum(({ work }) => work), overBudget: ledger.overBudget },
      ids: ledger.ids.save(),
      lastMatchAt: `${ledger.lastMatchAt}`,
      muted: ledger.muted,
      ...(losses.length > 0 && { losses }),
      ...(program === null && { removed: true }),
      ...(program && hasState ? { document: program.document } : {}),
      ...this.saveViews(windows?.views),
      ...(current && hasState ? { current: this.saveVersion(current) } : {}),
      draining: draining.map((rule) => ({ document: rule.program.document, ...this.saveVersion(rule) })),
    };
  }
}

export function linesOf(saving: Saving): IterableIterator<string> {
  let isFirst = true;
  return {
    next() {
      const part = isFirst ? saving.head : saving.next();
      isFirst = false;
      return part === null ? { done: true, value: undefined } : { done: false, value: JSON.stringify(part) };
    },
    return() {
      isFirst = false;
      saving.abandon();
      return { done: true, value: undefined };
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}
