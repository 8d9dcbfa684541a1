/** The five standard rules over the events of `events.mjs`. `flink/` has the same in Flink's API. */

const rule = (id, ...pattern) => ({ id, keyBy: "key", within: "60s", pattern });

export const RULES = {
  pair: rule(
    "pair",
    { name: "a", where: "kind == a" },
    { name: "b", contiguity: "next", where: "kind == a" },
  ),
  sequence: rule(
    "sequence",
    { name: "a", where: "kind == a" },
    { name: "b", where: "kind == b" },
    { name: "c", where: "kind == c" },
  ),
  loop: rule(
    "loop",
    { name: "run", where: "kind in [a, b] and v > 20", times: { min: 3 } },
    { name: "c", where: "kind == c" },
  ),
  absence: rule(
    "absence",
    { name: "a", where: "kind == a" },
    { name: "none", contiguity: "notFollowedBy", where: "kind in [b, c, d]" },
  ),
  rising: rule(
    "rising",
    { name: "low", where: "v < 20" },
    { name: "mid", where: "v > $low.v" },
    { name: "high", where: "kind == a and v > $mid.v" },
  ),
};
