import { seededRandom } from "../events.mjs";

const RULE_COUNT = 1000;

export const statelessFields = (random) => ({ shop: `s${random(RULE_COUNT)}` });

/** One equality and one range each, for each engine to spell in its own format. */
export function statelessTests() {
  const random = seededRandom(3);
  return Array.from({ length: RULE_COUNT }, (_, index) => {
    const least = 1 + random(70);
    return { id: `stateless-${index}`, shop: `s${index}`, least, most: least + 10 + random(20) };
  });
}

export const statelessRules = () =>
  statelessTests().map(({ id, shop, least, most }) => ({
    id,
    pattern: [{ name: "hit", where: `shop == ${shop} and ${least} <= v <= ${most}` }],
  }));
