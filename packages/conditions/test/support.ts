import { compileCondition, compileValue, parseExpression } from "../src/index.ts";

/** Taken events as plain arrays by step, folded afresh at each read. An event's time is its `t`. */
export const history = {
  event: (step, index) => (taken) => timed(taken[step] ?? []).at(index ?? -1),
  events: (step) => (taken) => taken[step] ?? [],
  aggregate:
    ({ step, fold }) =>
    (taken) =>
      fold.result(timed(taken[step] ?? []).reduce((state, next) => fold.add(state, next), fold.empty)),
};

function timed(events) {
  return events.map((event) => ({ event, time: event.t ?? Number.NaN }));
}

export function scopeOf(event, taken = {}) {
  return { event, time: event.t ?? Number.NaN, taken };
}

export function parsed(text, options) {
  const { expression, diagnostics } = parseExpression(text, options);
  if (!expression) throw new Error(`${text}: ${diagnostics.map(({ message }) => message).join(" ")}`);
  return expression;
}

export function evaluate(text, event = {}, taken = {}, functions = {}) {
  return compileValue(parsed(text, { functions }), { history, functions })(scopeOf(event, taken));
}

export function passes(text, event = {}, taken = {}) {
  return compileCondition(parsed(text), { history })(scopeOf(event, taken));
}
