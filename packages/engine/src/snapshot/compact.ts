import type { Core } from "../matching/core.ts";
import { LaneReader } from "./restore-lanes.ts";
import { ArrivalTable, saveLanes, saveSilences } from "./save-lanes.ts";

/** Gives memory back after a peak. Records name each other by address, so they move by being saved and restored. */
export function compact({ store, rules, settlement }: Core): void {
  const table = new ArrivalTable();
  const lanes = rules
    .allRules()
    .flatMap((rule) => (rule.size > 0 ? [{ rule, saved: saveLanes(store.arena, rule, table) }] : []));
  const ledgers = [...rules.ledgers.values()].filter(({ silences }) => silences?.size);
  const silences = ledgers.map((ledger) => ({ ledger, saved: saveSilences(store.arena, ledger) }));

  store.arena.clear();
  store.deadlines.forgetTimers();
  settlement.total = 0;
  for (const { rule } of lanes) rule.forgetLanes();

  const reader = new LaneReader(store, settlement, table.arrivals);
  for (const { rule, saved } of lanes) reader.read(rule, saved);
  for (const { ledger, saved } of silences) reader.readSilences(ledger, saved);
  reader.finish();
}
