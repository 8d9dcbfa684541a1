import { Duplex, Readable } from "node:stream";
import { expect, test } from "vitest";
import { createEngine } from "../src/index.ts";
import { brief, events, step } from "./support.ts";

const rules = [{ id: "r", within: 10, pattern: [step("a"), step("b", { contiguity: "notFollowedBy" })] }];
const input = events("a1 a20");

async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return brief(all);
}

test.each([
  ["an iterable", (engine, options) => engine.results(input, options)],
  [
    "a web stream",
    (engine, options) => ReadableStream.from(input).pipeThrough(engine.transformStream(options)),
  ],
  [
    "a Node stream",
    (engine, options) => Readable.from(input).pipe(Duplex.from((source) => engine.results(source, options))),
  ],
])("%s ends the input, unless it is kept open", async (_, open) => {
  expect(await collect(open(createEngine({ rules })))).toEqual(["a1", "a20"]);
  expect(await collect(open(createEngine({ rules }), { keepOpen: true }))).toEqual(["a1"]);
});

test.each([
  ["an iterable", (engine, source) => engine.results(source)],
  [
    "a web stream",
    (engine, source) => ReadableStream.from(source).pipeThrough(engine.transformStream()).values(),
  ],
])("%s takes events only as results are read", async (_, open) => {
  const engine = createEngine({ rules });
  function* endless() {
    for (let timestamp = 0; ; timestamp += 10) yield { kind: "a", timestamp };
  }
  const results = open(engine, endless());
  await results.next();
  await new Promise(setImmediate);
  expect(engine.counters().events).toBeLessThan(5);
  await results.return();
});
