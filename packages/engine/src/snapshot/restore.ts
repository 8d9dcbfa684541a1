import { InvalidRulesError } from "@weir/rule-schema";
import type { RuleChange, Snapshot } from "../contract.ts";
import type { Core } from "../matching/core.ts";
import { type Definition, defineRule, meanTheSame } from "../rules/definition.ts";
import type { Arrival } from "../state/taken.ts";
import type { TimeOrder } from "../time/time-order.ts";
import { type SavedEngine, type SavedRule, SNAPSHOT_VERSION } from "./format.ts";
import { LaneReader, need } from "./restore-lanes.ts";
import { decodeValue } from "./values.ts";

/** A snapshot that is none, is damaged, or comes from a newer Weir. */
export class InvalidSnapshotError extends Error {
  override readonly name = "InvalidSnapshotError";
}

export interface Restored {
  readonly changes: RuleChange[];
  readonly events: number;
  readonly ended: boolean;
}

/** Fills a new engine. Of `definitions`, it sets those that the snapshot knows, in the snapshot's order. */
export function restoreEngine(
  snapshot: Snapshot,
  core: Core,
  order: TimeOrder,
  definitions: Map<string, Definition>,
): Restored {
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
  try {
    return restore(snapshot as SavedEngine, core, order, definitions);
  } catch (cause) {
    throw new InvalidSnapshotError(`The snapshot is damaged: ${(cause as Error).message}.`, { cause });
  }
}

function restore(
  saved: SavedEngine,
  core: Core,
  order: TimeOrder,
  definitions: Map<string, Definition>,
): Restored {
  const events = saved.events.slice() as object[];
  for (const index of saved.encoded) events[index] = decodeValue(events[index]) as object;
  const arrivals = saved.serials.map(
    (serial, at): Arrival => ({
      event: need(events[at]),
      time: numberOf(saved.times[at]),
      serial: numberOf(serial),
    }),
  );
  core.cursor.serial = numberOf(saved.serial);
  core.outbox.errors = numberOf(saved.counts.errors);
  order.late = numberOf(saved.counts.late);
  order.watermark = numberOf(saved.watermark);
  order.highest = numberOf(saved.highest);
  for (let at = arrivals.length; at < saved.times.length; at++)
    order.buffer.add(need(events[at]), numberOf(saved.times[at]), 0);

  const reader = new LaneReader(core.store, core.settlement, arrivals);
  const changes = saved.rules.map((rule) => restoreRule(rule, definitions.get(rule.id), core, reader));
  reader.finish();
  return { changes, events: numberOf(saved.counts.events), ended: saved.ended === true };
}

function restoreRule(
  saved: SavedRule,
  definition: Definition | undefined,
  core: Core,
  reader: LaneReader,
): RuleChange {
  const { rules } = core;
  const { id } = saved;
  const before = saved.document === undefined ? undefined : redefine(saved.document, core);
  const same = saved.document === undefined || (!!before && !!definition && meanTheSame(before, definition));
  const keeps = saved.removed || (definition !== undefined && same);
  const ledger = rules.ledgerOf(id);
  Object.assign(ledger.counts, saved.counts);
  ledger.ids.restore(saved.ids);
  ledger.lastMatchAt = numberOf(saved.lastMatchAt);

  for (const version of keeps ? saved.draining : []) {
    const old = redefine(version.document, core);
    if (!old) continue;
    const rule = rules.addVersion(ledger, old);
    rule.setStarts(false);
    ledger.draining = [...ledger.draining, rule];
    reader.read(rule, version);
  }
  const draining = ledger.counters().partialMatches;
  if (keeps && definition && saved.current) {
    ledger.current = rules.addVersion(ledger, definition);
    reader.read(ledger.current, saved.current);
  }
  if (keeps && (definition || draining > 0)) reader.readSilences(ledger, saved.silences);
  if (definition) rules.set(definition, false);
  else rules.tidy(ledger);

  const held = [saved.current, ...saved.draining].reduce((sum, version) => sum + (version?.size ?? 0), 0);
  const outcome = !definition ? "removed" : saved.removed ? "added" : same ? "updated" : "restarted";
  return { id, outcome, dropped: held - ledger.counters().partialMatches, draining };
}

/** Undefined for a rule that is no longer valid, as when a function that it calls is gone. */
function redefine(document: unknown, core: Core): Definition | undefined {
  try {
    return defineRule(document, core.options);
  } catch (error) {
    if (error instanceof InvalidRulesError) return undefined;
    throw error;
  }
}

function numberOf(saved: unknown): number {
  const number = Number(need(saved));
  if (Number.isNaN(number)) throw new Error("a number in it is not one");
  return number;
}
