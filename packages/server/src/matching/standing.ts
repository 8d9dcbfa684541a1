import type { Quarantine, Runtime } from "@weir/runtime";
import type { RuleStanding } from "../http/schemas/status.ts";

/** Each running rule's quarantine, and its share of the work done and of the events held. */
export function standingsOf({ engine, quarantined }: Runtime): Map<string, RuleStanding> {
  const costs = engine.ruleIds().flatMap((id) => {
    const cost = engine.ruleCost(id);
    return cost ? [{ id, cost }] : [];
  });
  const allWork = costs.reduce((total, { cost }) => total + cost.work, 0);
  const allHeld = costs.reduce((total, { cost }) => total + cost.held, 0);
  return new Map(
    costs.map(({ id, cost }) => {
      const order = quarantined.get(id);
      const quarantine = order ? describeQuarantine(order) : null;
      const shares = { workShare: cost.work / (allWork || 1), heldShare: cost.held / (allHeld || 1) };
      return [id, { quarantine, cost: { ...cost, ...shares } }];
    }),
  );
}

export function describeQuarantine({ since, reason }: Quarantine) {
  return { since: new Date(since).toISOString(), reason };
}
