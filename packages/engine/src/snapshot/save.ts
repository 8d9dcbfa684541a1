import type { Core } from "../matching/core.ts";
import type { Ledger } from "../rules/ledger.ts";
import type { Arena } from "../state/arena.ts";
import type { TimeOrder } from "../time/time-order.ts";
import { type SavedEngine, type SavedRule, SNAPSHOT_VERSION } from "./format.ts";
import { ArrivalTable, saveLanes, saveSilences } from "./save-lanes.ts";
import { encodeValue } from "./values.ts";

export function saveEngine(core: Core, order: TimeOrder, eventCount: number, ended: boolean): SavedEngine {
  const table = new ArrivalTable();
  const rules = [...core.rules.ledgers.values()].map((ledger) => saveRule(core.store.arena, ledger, table));
  const events: unknown[] = [];
  const encoded: number[] = [];
  const addEvent = (event: object): number => {
    const saved = encodeValue(event);
    if (saved !== event) encoded.push(events.length);
    return events.push(saved) - 1;
  };
  const arrivals: number[] = [];
  for (const { event, time, serial } of table.arrivals) arrivals.push(addEvent(event), time, serial);
  return {
    format: "weir-snapshot",
    version: SNAPSHOT_VERSION,
    serial: core.cursor.serial,
    watermark: `${order.watermark}`,
    highest: `${order.highest}`,
    ended,
    counts: { events: eventCount, late: order.late, errors: core.outbox.errors },
    buffer: order.buffer.list().map(({ event, time }) => [addEvent(event), time]),
    events,
    encoded,
    arrivals,
    rules,
  };
}

function saveRule(arena: Arena, ledger: Ledger, table: ArrivalTable): SavedRule {
  const { partialMatches: _, ...counts } = ledger.counters();
  const { current, definition } = ledger;
  const silences = saveSilences(arena, ledger);
  return {
    id: ledger.id,
    counts,
    ids: ledger.ids.save(),
    lastMatchAt: `${ledger.lastMatchAt}`,
    silences,
    ...(definition === null && { removed: true }),
    ...(definition && (current?.size || silences.length > 0) && { document: definition.document }),
    ...(current?.size && { current: saveLanes(arena, current, table) }),
    draining: ledger.draining.map((rule) => ({
      document: rule.definition.document,
      ...saveLanes(arena, rule, table),
    })),
  };
}
