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
  const all = [...table.arrivals, ...order.buffer.list()];
  const encoded: number[] = [];
  const events = all.map(({ event }, index) => {
    const saved = encodeValue(event);
    if (saved !== event) encoded.push(index);
    return saved;
  });
  return {
    format: "weir-snapshot",
    version: SNAPSHOT_VERSION,
    serial: core.cursor.serial,
    watermark: `${order.watermark}`,
    highest: `${order.highest}`,
    ended,
    counts: { events: eventCount, late: order.late, errors: core.outbox.errors },
    events,
    encoded,
    serials: table.arrivals.map(({ serial }) => serial),
    times: all.map(({ time }) => time),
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
