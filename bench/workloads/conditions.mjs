/** Rules that one event decides, each with one kind of condition. Few of the events match. */
import { eventLines, seededRandom } from "../events.mjs";
import { scaled } from "../measure.mjs";

const single = (where, index = 0) => ({ id: `condition-${index}`, pattern: [{ name: "hit", where }] });

const address = (random) => [1 + random(223), random(256), random(256), random(256)].join(".");

const addressRanges = (rules) => (count) => {
  const random = seededRandom(5);
  const conditions = Array.from(
    { length: rules },
    () => `inCidr(ip, "${address(random)}/${16 + random(13)}")`,
  );
  return {
    options: { rules: conditions.map(single) },
    lines: eventLines(count, { fields: (next) => ({ ip: address(next) }) }),
  };
};

/** One event in a hundred is on the list, whatever its size. */
const listed = (most) => (count, scale) => {
  const size = scaled(most, scale, 10);
  const list = Array.from({ length: size }, (_, index) => `user-${index}`);
  const fields = (random) => ({ user: `user-${random(100) === 0 ? random(size) : 1e6 + random(1e6)}` });
  return {
    options: { rules: [{ id: "blocked", list }, single('user in list("blocked")')] },
    lines: eventLines(count, { fields }),
  };
};

export const CONDITION_WORKLOADS = {
  equality: (count) => ({ options: { rules: [single("key == k1")] }, lines: eventLines(count) }),
  arithmetic: (count) => ({
    options: { rules: [single("v * quantity + 3 * v - quantity > 10000 + v")] },
    lines: eventLines(count, { fields: (random) => ({ quantity: random(100) + 1 }) }),
  }),
  "cidr-10": addressRanges(10),
  "cidr-1000": addressRanges(1000),
  "list-10": listed(10),
  "list-1000000": listed(1e6),
};
