import { eventLines, KINDS } from "../events.mjs";

/** A keyed rule for one shop: kind a, then b, and so on for `steps` steps. */
export const shopRule = (shop, steps, more = "") => ({
  id: `shop-${shop}`,
  keyBy: "key",
  within: "60s",
  pattern: KINDS.slice(0, steps).map((kind) => ({
    name: kind,
    where: `shop == s${shop} and kind == ${kind}${more}`,
  })),
});

export const shopRules = (shops, steps) => Array.from({ length: shops }, (_, shop) => shopRule(shop, steps));

/** Each key stays with one shop, so that any number of shops gives the same matches and only the rules differ. */
export const keyedShopFields = (shops) => (random) => {
  const key = random(10_000);
  return { key: `k${key}`, shop: `s${key % shops}` };
};

const SHARING_RULES = 300;

const sharingRules = (count) =>
  Array.from({ length: count }, (_, shop) => ({
    id: `sharing-${shop}`,
    keyBy: "key",
    within: "5s",
    pattern: [
      { name: "a", where: "kind == a" },
      { name: "b", where: `kind == b and shop == s${shop}` },
    ],
  }));

/** An engine that keeps each rule's own starts is slow here, so there are fewer events, over a shorter window. */
export const sharedFirstStep = (count) => ({
  options: { rules: sharingRules(SHARING_RULES) },
  epl: Array.from(
    { length: SHARING_RULES },
    (_, shop) => `select a, b from pattern [every a=Event(kind = 'a') ->
      b=Event(kind = 'b', shop = 's${shop}', key = a.key) where timer:within(5 sec)]`,
  ),
  lines: eventLines(count / 20, { keys: 1000, fields: (random) => ({ shop: `s${random(SHARING_RULES)}` }) }),
});

export const onlyStarts = (rules) => (count) => ({
  options: { rules: sharingRules(rules) },
  lines: eventLines(count / 50, { fields: () => ({ kind: "a" }) }),
});
