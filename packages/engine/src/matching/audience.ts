/** The bit of an interest that is above those of all key spaces. */
export const MORE_THAN_WAKES = 1 << 29;
export const SPACE_BITS = 29;

/** Who cares for a test. The index keeps it beside the test, and never reads it. */
export class Audience<Rule> {
  /** The rules that an event which passes may start. Among many rules a list is a cache miss, so the first has none. */
  starter: Rule | null = null;
  moreStarters: Rule[] | null = null;
  /** The rules that wait for it after a shared first step, by the rule that holds their starts. */
  followers: Map<Rule, Rule[]> | null = null;
  /** The rules whose silence it ends. */
  recovering: Rule[] | null = null;
  /** How many rules that need a time would want such an event. */
  timedUsers = 0;
  private readonly wakes: { readonly bit: number; rules: number }[] = [];

  /** The bits of the key spaces where it may move partial matches, and whether it does anything else. */
  get interest(): number {
    const others = this.starter ?? this.followers ?? this.recovering;
    return this.wakes.reduce(
      (bits, { bit, rules }) => (rules > 0 ? bits | bit : bits),
      others ? MORE_THAN_WAKES : 0,
    );
  }

  countStarter(rule: Rule, change: 1 | -1): void {
    if (change > 0 && this.starter === null) this.starter = rule;
    else if (change > 0 || this.starter !== rule)
      this.moreStarters = changed(this.moreStarters, rule, change);
    else {
      this.starter = this.moreStarters?.pop() ?? null;
      if (this.moreStarters?.length === 0) this.moreStarters = null;
    }
  }

  countWake(bit: number, change: 1 | -1): void {
    const known = this.wakes.find((wake) => wake.bit === bit);
    if (known) known.rules += change;
    else this.wakes.push({ bit, rules: change });
  }

  countFollower(holder: Rule, rule: Rule, change: 1 | -1): void {
    const followers = this.followers ?? new Map<Rule, Rule[]>();
    const rules = changed(followers.get(holder) ?? null, rule, change);
    if (rules === null) followers.delete(holder);
    else followers.set(holder, rules);
    this.followers = followers.size > 0 ? followers : null;
  }

  countTimedUser(change: 1 | -1): void {
    this.timedUsers += change;
  }

  countRecovering(rule: Rule, change: 1 | -1): void {
    this.recovering = changed(this.recovering, rule, change);
  }
}

/** A list with an item added or taken out, in place. Null stands for an empty one. */
function changed<Item>(list: Item[] | null, item: Item, change: 1 | -1): Item[] | null {
  if (list === null) return [item];
  if (change > 0) list.push(item);
  else list.splice(list.lastIndexOf(item), 1);
  return list.length > 0 ? list : null;
}
