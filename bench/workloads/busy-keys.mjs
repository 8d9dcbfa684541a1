/** Rules under which one key holds thousands of events or partial matches. */
import { eventLines, FIRST_TIME, seededRandom } from "../events.mjs";
import { scaled } from "../measure.mjs";

const FAILURES = { name: "failures", where: "kind == a", times: { min: 3 } };
const SUCCESS = { name: "success", where: "kind == b" };

/** Each is a loop that stays open while the events of kind a come, with a rising `v`. */
export const LOOPS = {
  greedy: { pattern: [{ ...FAILURES, greedy: true }, SUCCESS] },
  "not-greedy": { pattern: [FAILURES, SUCCESS] },
  having: { pattern: [FAILURES], having: "sum($failures.v) > 1e15" },
  suppress: { pattern: [FAILURES], afterMatch: "noSkip", suppress: "1h" },
  until: { pattern: [{ ...FAILURES, until: "kind == c" }, SUCCESS] },
  "not-behind": {
    pattern: [FAILURES, { name: "none", contiguity: "notFollowedBy", where: "kind == c" }, SUCCESS],
  },
  rising: {
    pattern: [
      { ...FAILURES, where: "kind == a and (count($failures) == 0 or v > $failures.v)", greedy: true },
      SUCCESS,
    ],
  },
};

export const loopRule = (name) => ({
  id: name,
  keyBy: "key",
  within: "1h",
  afterMatch: "skipPastLastEvent",
  ...LOOPS[name],
});

export const failureLines = (count) => eventLines(count, { keys: 1, fields: (_, v) => ({ kind: "a", v }) });

const openLoop = (name, events) => (_, scale) => ({
  options: { rules: [loopRule(name)] },
  lines: failureLines(scaled(events, scale)),
});

/** More than ten transfers by one user in five minutes that total over 10,000, as one report of the burst. */
const BURST = {
  id: "transfer-burst",
  keyBy: "key",
  within: "5m",
  afterMatch: "skipPastLastEvent",
  pattern: [{ name: "transfers", where: "action == transfer", times: { min: 11 }, greedy: true }],
  having: "sum($transfers.amount) > 10000",
  select: { count: "count($transfers)", total: "sum($transfers.amount)" },
};

const burst = (inWindow, amount) => (count) => {
  const fields = (_, index) => ({
    timestamp: FIRST_TIME + (index * 300_000) / inWindow,
    action: "transfer",
    amount,
  });
  return { options: { rules: [BURST] }, lines: eventLines(count / 5, { keys: 1, fields }) };
};

const PAID_ORDER = {
  id: "paid-order",
  within: "1d",
  pattern: [
    { name: "a", where: "kind == order" },
    { name: "b", where: "kind == payment and orderId == $a.orderId" },
  ],
};

/** A payment for any of the waiting orders and a new order take turns, so that as many always wait. */
const join = (most) => (count, scale) => {
  const random = seededRandom(6);
  let timestamp = FIRST_TIME;
  const line = (kind, order) => JSON.stringify({ timestamp: timestamp++, kind, orderId: `o${order}` });
  const waiting = Array.from({ length: scaled(most, scale) }, (_, order) => order);
  const before = waiting.map((order) => line("order", order));
  const lines = [];
  for (let order = waiting.length; lines.length < count / 5; order++) {
    const at = random(waiting.length);
    lines.push(line("payment", waiting[at]), line("order", order));
    waiting[at] = order;
  }
  const epl = `select a, b from pattern [every a=Event(kind = 'order') ->
    b=Event(kind = 'payment', orderId = a.orderId) where timer:within(1 day)]`;
  return {
    options: { rules: [PAID_ORDER], limits: { partialMatchesPerKey: 1e6 } },
    epl: [epl],
    before,
    lines,
  };
};

export const BUSY_KEY_WORKLOADS = {
  ...Object.fromEntries(
    Object.keys(LOOPS).flatMap((name) =>
      [2000, 20_000].map((events) => [`${name}-${events}`, openLoop(name, events)]),
    ),
  ),
  "burst-500": burst(500, 900),
  "burst-5000": burst(5000, 900),
  "small-burst-500": burst(500, 1),
  "small-burst-5000": burst(5000, 1),
  "join-1000": join(1000),
  "join-100000": join(100_000),
};
