import type { Trigger } from "../dispatch/trigger.ts";
import type { Rule } from "../rules/rule.ts";
import type { Lane } from "./lane.ts";

/** The lanes of a key that many rules have partial matches for. */
export class Crowd {
  readonly byRule = new Map<Rule, Lane>();
  readonly byTrigger = new Map<Trigger, Set<Lane>>();

  add(rule: Rule, lane: Lane): void {
    this.byRule.set(rule, lane);
    for (const trigger of rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger);
      if (lanes) lanes.add(lane);
      else this.byTrigger.set(trigger, new Set<Lane>().add(lane));
    }
  }

  remove(rule: Rule, lane: Lane): void {
    this.byRule.delete(rule);
    for (const trigger of rule.wakeTriggers) {
      const lanes = this.byTrigger.get(trigger) as Set<Lane>;
      if (lanes.size === 1) this.byTrigger.delete(trigger);
      else lanes.delete(lane);
    }
  }
}
