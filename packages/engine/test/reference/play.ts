/** An input is an event, or `{ call: [method, ...arguments] }`. */
export function feed(matcher, input) {
  if (!input.call) return matcher.push(input);
  const [method, ...args] = input.call;
  const answer = matcher[method](...args);
  return method === "advanceTo" ? answer : [];
}

export const releasedAt = (at, results) => results.map((result) => ({ ...result, at }));

/** Runs the engine or the reference. Each result gets `at`: the position of the input that released it, or `"end"`. */
export function play(matcher, inputs) {
  const released = inputs.flatMap((input, at) => releasedAt(at, feed(matcher, input)));
  return [...released, ...releasedAt("end", matcher.end())];
}
