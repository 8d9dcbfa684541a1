import { KINDS } from "../events.mjs";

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
