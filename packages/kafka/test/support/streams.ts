import { createEngine } from "@weir/engine";
import { seededRandom } from "../../../../bench/events.mjs";

/** The flags under which workers must give exactly the library's results. */
export const REPLAY = ["--partition-by", "user", "--idle-timeout", "off"];

export const EVERY_EVENT = [{ id: "all", pattern: [{ name: "it" }] }];

const step = (name, kind, more) => ({ name, where: `kind == ${kind}`, ...more });

/** Keyed as the topic is. The odd windows keep deadlines apart from the events' even times. */
export const LOCAL_RULES = [
  { id: "large", pattern: [{ name: "it", where: "amount > 97" }] },
  {
    id: "sequence",
    keyBy: "user",
    within: 2001,
    afterMatch: "skipPastLastEvent",
    timeouts: true,
    pattern: [step("a", "a"), step("b", "b", { times: { min: 1, max: 3 } }), step("c", "c")],
    select: { shop: "$c.shop", total: "sum($b.amount)" },
  },
  {
    id: "unanswered",
    keyBy: ["shop", "user"],
    within: 1501,
    pattern: [step("a", "a"), step("none", "b", { contiguity: "notFollowedBy" })],
  },
];

/** With `LOCAL_RULES`: another key, no key, and chains that change their key at each link. */
export const MOVED_RULES = [
  {
    id: "shop-pair",
    keyBy: "shop",
    within: 301,
    pattern: [step("first", "d"), step("second", "d", { contiguity: "next" })],
    select: { user: "$second.user" },
  },
  {
    id: "shop-quiet",
    keyBy: "shop",
    within: 81,
    pattern: [step("a", "a"), step("none", "e", { contiguity: "notFollowedBy" })],
  },
  {
    id: "unkeyed",
    within: 21,
    pattern: [step("e", "e"), step("again", "e", { contiguity: "next" }), step("a", "a")],
  },
  {
    id: "busy-shop",
    from: "sequence",
    keyBy: "shop",
    within: 1000,
    pattern: [{ name: "sales", times: 2 }],
    select: { user: "$sales.user" },
  },
  { id: "regular", from: "busy-shop", keyBy: "user", within: 6000, pattern: [{ name: "twice", times: 2 }] },
];

const windowed = (id, keyBy, window, where) => ({
  id,
  keyBy,
  windows: { w: window },
  pattern: [{ name: "it", where }],
});

/** What the first release could not say, in each kind of placement. */
export const NEWER_DOCUMENTS = [
  { id: "watched", list: ["s1", "s2", "s3"] },
  { id: "is-watched", condition: "shop in list('watched')" },
  windowed("user-total", "user", { within: 401 }, "kind == a and sum($w.amount) > 250"),
  // Events without a user enter these two windows, and so do those that no step wants.
  windowed("shop-rate", ["user", "shop"], { within: 101, keyBy: "shop" }, "kind == b and count($w) > 8"),
  windowed("everyone", "user", { last: 5, keyBy: [] }, "kind == c and avg($w.amount) > 70"),
  {
    id: "computed",
    keyBy: { expression: "condition('is-watched') ? 'watched' : upper(shop)" },
    within: 41,
    pattern: [step("first", "d"), step("second", "e")],
  },
  {
    id: "unreported",
    keyBy: "shop",
    report: false,
    pattern: [step("it", "e")],
    select: { amount: "$it.amount" },
  },
  {
    ...windowed("derived", { expression: "amount > 50" }, { last: 3 }, "min($w.amount) > 80"),
    from: "unreported",
  },
];

export const homeOf = (event, partitions) => event.closes ?? Number(event.user?.slice(1) ?? 0) % partitions;

/** Rising, distinct times. */
export function randomEvents(count, { seed = 1, from = 0 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, index) => ({
    timestamp: 2 * (from + index),
    user: `u${random(60)}`,
    shop: `s${random(9)}`,
    kind: "abcde"[random(5)],
    amount: random(100),
  }));
}

/** One for each partition, long after every window. */
export function closingEvents(partitions, timestamp = 1e9) {
  return Array.from({ length: partitions }, (_, closes) => ({ timestamp: timestamp + closes, closes }));
}

export function libraryResults(rules, events, options) {
  const engine = createEngine({ rules, ...options });
  return JSON.parse(JSON.stringify(events.flatMap((event) => engine.push(event))));
}

export const byId = (results) => results.toSorted((a, b) => (a.id < b.id ? -1 : 1));
