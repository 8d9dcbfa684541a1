/** One piece of a snapshot while it is filled. */
import type { Arrival } from "../state/event-log.ts";
import type { RuleState } from "../state/rule-state.ts";
import type { Store } from "../state/store.ts";
import type { Waiting } from "../time/stragglers.ts";
import type { SavedEvents, SavedPiece } from "./format.ts";
import { need } from "./lane-reader.ts";
import { ArrivalTable, LaneWriter } from "./lane-writer.ts";
import { decodeValue, encodeValue } from "./values.ts";

export class Piece {
  readonly lanes: LaneWriter;
  readonly silences: SavedPiece["silences"] = [];
  private readonly table = new ArrivalTable();
  private readonly windowKeys: string[] = [];
  private readonly windows: number[] = [];
  private readonly buffered: number[] = [];

  constructor(store: Store, versions: ReadonlyMap<RuleState, number>) {
    this.lanes = new LaneWriter(store, this.table, versions);
  }

  /** Roughly in proportion to its text. */
  get weight(): number {
    return (
      10 * this.table.arrivals.length +
      this.lanes.numbers.length +
      this.windows.length +
      4 * this.silences.length
    );
  }

  addWindow(number: number, key: string, arrivals: readonly Arrival[]): void {
    this.windowKeys.push(key);
    this.windows.push(number, arrivals.length);
    for (const arrival of arrivals) this.windows.push(this.table.indexOf(arrival));
  }

  addWaiting({ event, time, fraction }: Waiting): void {
    // It has not been offered, and so has no serial.
    this.buffered.push(this.table.arrivals.push({ event, time, serial: 0 }) - 1, fraction);
  }

  save(piece: number, last: boolean): SavedPiece {
    const { table, lanes, windowKeys, windows, buffered, silences } = this;
    const encoded: number[] = [];
    const events = table.arrivals.map(({ event }, index) => {
      const saved = encodeValue(event);
      if (saved !== event) encoded.push(index);
      return saved;
    });
    const serials = table.arrivals.map(({ serial }) => serial);
    const times = table.arrivals.map(({ time }) => time);
    return {
      piece,
      last,
      events,
      encoded,
      serials,
      times,
      keys: lanes.keys,
      lanes: lanes.numbers,
      windowKeys,
      windows,
      buffered,
      silences,
    };
  }
}

export function numberOf(saved: unknown): number {
  const number = Number(need(saved));
  if (Number.isNaN(number)) throw new Error("a number in it is not one");
  return number;
}

export function readArrivals({ events, encoded, serials, times }: SavedEvents): Arrival[] {
  const decoded = events.slice();
  for (const index of encoded) decoded[index] = decodeValue(decoded[index]);
  return times.map((time, at) => ({
    event: need(decoded[at]) as object,
    time: numberOf(time),
    serial: numberOf(serials[at] ?? 0),
  }));
}
