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

const inAMinute = (columns, first, rest) =>
  `select ${columns} from pattern [every ${first} -> (${rest}) where timer:within(60 sec)]`;

/** The same in Esper's language, for the four that it can say. */
export const EPL = {
  pair: `select a, b from Event match_recognize (partition by key measures A as a, B as b
    all matches after match skip to current row pattern (A B)
    define A as A.kind = 'a', B as B.kind = 'a' and B.timestamp - A.timestamp < 60000)`,
  sequence: inAMinute(
    "a, b, c",
    "a=Event(kind = 'a')",
    "b=Event(kind = 'b', key = a.key) -> c=Event(kind = 'c', key = a.key)",
  ),
  absence: `select a from pattern [every a=Event(kind = 'a') ->
    (timer:interval(60 sec) and not Event(kind in ('b', 'c', 'd'), key = a.key))]`,
  rising: inAMinute(
    "low, mid, high",
    "low=Event(v < 20)",
    "mid=Event(key = low.key, v > low.v) -> high=Event(kind = 'a', key = low.key, v > mid.v)",
  ),
};
