import { createEngine } from "../src/index.ts";

/** `"a1 b2"` is an event of kind a at time 1, then one of kind b at time 2. */
export function events(text, more = {}) {
  return text.split(" ").map((id) => ({ id, kind: id[0], timestamp: Number(id.slice(1)), ...more }));
}

export const step = (name, more = {}) => ({ name, where: `kind == ${name[0]}`, ...more });

export function run(rules, input, options = {}) {
  const engine = createEngine({ rules: [rules].flat(), ...options });
  return [...input.flatMap((event) => engine.push(event)), ...engine.end()];
}

/** A match as the ids of its events, any other result as its type and what tells it apart. */
export function brief(results) {
  return results.map((result) => {
    if (result.type === "error") return `error ${result.code}`;
    if (result.type === "late") return `late ${result.event.id}`;
    const ids = Object.values(result.events).flatMap((list) => list.map((event) => event.id));
    return `${result.type === "timeout" ? "timeout " : ""}${ids.join(" ")}`;
  });
}

export const pushAll = (engine, text, more) => events(text, more).flatMap((event) => engine.push(event));
