import fc from "fast-check";
import { createTunedEngine } from "../../src/engine.ts";
import { NO_SHORTCUTS } from "../../src/matching/context.ts";
import { anyCase, changes, withChanges } from "../properties/cases.ts";
import { BUSY_CASES } from "./busy-cases.ts";

/** Every shortcut, from the first event on. */
export const EAGER = { cohortFrom: 1, hashFrom: 1, shareStartsFrom: 1, sweepSlice: 1, pieceWeight: 1 };

export const plainEngine = (options) => createTunedEngine(options, NO_SHORTCUTS);

export const busyCase = fc.oneof(...Object.values(BUSY_CASES));

/** Rules that are removed, replaced, drained and edited while the events come. */
export const busyChangingCase = fc
  .tuple(fc.oneof(busyCase, anyCase), changes)
  .map(([{ options, inputs }, changes]) => {
    const rules = options.rules.filter(({ from }) => !from);
    return { options: { rules }, inputs: withChanges(inputs, rules, changes) };
  });

/** The rules that an engine has after an input. */
export function rulesAfter(rules, { call: [method, argument] = [] }) {
  if (method === "removeRule") return rules.filter(({ id }) => id !== argument);
  if (method !== "setRule") return rules;
  const index = rules.findIndex(({ id }) => id === argument.id);
  return index < 0 ? [...rules, argument] : rules.with(index, argument);
}
