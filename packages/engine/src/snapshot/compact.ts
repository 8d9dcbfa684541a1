import type { Core } from "../core.ts";
import type { Alarm } from "../matching/account.ts";
import { DeadlineQueue, TIMER_DEADLINE } from "../state/deadlines.ts";
import type { RuleState } from "../state/rule-state.ts";
import { LaneReader, PendingTimers } from "./lane-reader.ts";
import { ArrivalTable, LaneWriter } from "./lane-writer.ts";

/** Gives memory back after a peak. Records name each other by address, so they move by being saved and restored. */
export function compact({ store, versions, context }: Core): void {
  const rules = versions.allRules();
  const table = new ArrivalTable();
  const writer = new LaneWriter(store, table, new Map(rules.map((rule) => [rule, rule.number])));
  for (const rule of rules) for (const lane of rule.listLanes()) writer.write(rule, lane);
  const alarms = [...versions.ledgers.values()]
    .flatMap(({ silences, losses }) => [...(silences?.values() ?? []), ...(losses?.values() ?? [])])
    .map((timer) => ({
      alarm: store.getValue<Alarm>(timer),
      deadline: store.getFloat(timer, TIMER_DEADLINE),
    }));

  store.clear();
  for (const rule of rules) if (rule.size > 0) rule.forgetLanes();

  const timers = new PendingTimers(store);
  const reader = new LaneReader(writer.numbers, store, table.arrivals, timers, context.owners as RuleState[]);
  for (const key of writer.keys) reader.readNext(key);
  const queue = new DeadlineQueue(0, store.deadlines);
  for (const { alarm, deadline } of alarms)
    timers.add(queue, alarm.account.addAlarm(store.deadlines, alarm), deadline);
  timers.setAll();
}
