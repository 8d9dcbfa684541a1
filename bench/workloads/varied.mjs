/** Rules that are unlike each other, as a real rule set's are, over the events of a shop. */
import { KINDS, seededRandom } from "../events.mjs";

const SHOPS = 1000;
const COUNTRIES = 50;
const SECTIONS = 200;
const ITEMS = 500;
const MOST_AMOUNT = 10_000;

export const shopFields = (random) => ({
  shop: `s${random(SHOPS)}`,
  country: `c${random(COUNTRIES)}`,
  amount: 1 + random(MOST_AMOUNT),
  path: `/section${random(SECTIONS)}/item${random(ITEMS)}.html`,
});

export function variedRules(count) {
  const random = seededRandom(2);
  const pick = (choices) => choices[random(choices.length)];
  const shop = () => `s${random(SHOPS)}`;
  const country = () => `c${random(COUNTRIES)}`;
  const kind = () => pick(KINDS);
  const band = (width, from = random(MOST_AMOUNT - width)) => `${from} <= amount < ${from + width}`;

  // Each start accepts about one event in a thousand; later steps accept more.
  const starts = [
    () => `shop == ${shop()}`,
    () => `shop in [${shop()}, ${shop()}, ${shop()}] and v > ${random(100)}`,
    () => band(10),
    () => `kind == ${kind()} and ${band(100)}`,
    () => `country == ${country()} and kind == ${kind()} and v <= ${1 + random(100)}`,
    () => `shop == ${shop()} or (country == ${country()} and v > 98)`,
    () => `path startsWith "/section${random(SECTIONS)}/" and kind in [${kind()}, ${kind()}]`,
    () => `path endsWith "/item${random(ITEMS)}.html" and v > 50`,
    () => `path contains "/item${random(ITEMS)}." and kind != ${kind()}`,
    () => `country == ${country()} and path matches "^/section[0-9]*${random(10)}/item[0-9]*[02468][.]"`,
  ];
  const followers = [
    () => `kind == ${kind()}`,
    () => `kind in [${kind()}, ${kind()}] and v > ${random(80)}`,
    () => `country == ${country()} or ${band(500)}`,
    () => `kind == ${kind()} and amount > $first.amount`,
    () => `path contains "${random(10)}.html"`,
  ];
  const follower = (name, more) => ({ name, where: pick(followers)(), ...more });
  const tails = [
    () => [follower("second")],
    () => [follower("second", { contiguity: "next" })],
    () => [follower("second"), follower("third")],
    () => [follower("second", { times: 2 })],
    () => [follower("never", { contiguity: "notFollowedBy" }), follower("second")],
  ];
  return Array.from({ length: count }, (_, index) => ({
    id: `varied-${index}`,
    keyBy: "key",
    within: pick(["10s", "30s", "60s"]),
    pattern: [{ name: "first", where: starts[index % starts.length]() }, ...pick(tails)()],
  }));
}
