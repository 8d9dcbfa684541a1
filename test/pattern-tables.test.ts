/** Runs the rows of the manual's tables that give a pattern, its events and its matches. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEngine } from "../api/index.ts";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const accepts = (kinds) => `kind in [${kinds.replaceAll("/", ", ")}]`;

function propertyOf(text) {
  const [word, value] = text.split(" ");
  if (word === "greedy") return { greedy: true };
  if (value === undefined) return { repeat: word };
  return { [word]: word === "until" ? accepts(value) : Number(value) };
}

/** Reads the notation that `docs/patterns.md` opens with. */
function ruleOf(notation) {
  const tokens = notation.match(/\(.*?\)|[[\]+?]|[\w/]+/g);
  const rule = { id: "example", pattern: [] };
  const open = [rule.pattern];
  const names = new Set();
  let join = {};
  const add = (step) => {
    open.at(-1).push({ ...step, ...join });
    join = {};
  };
  const change = (...properties) => Object.assign(open.at(-1).at(-1), ...properties);

  for (let token = tokens.shift(); token; token = tokens.shift()) {
    if (token === "[") {
      add({ group: [] });
      open.push(open.at(-1).at(-1).group);
    } else if (token === "]") open.pop();
    else if (token === "+") change({ times: { min: 1 } });
    else if (token === "?") change({ optional: true });
    else if (token.startsWith("(")) change(...token.slice(1, -1).split(", ").map(propertyOf));
    else if (token === "within") rule.within = Number(tokens.shift());
    else if (token === "skipToFirst") rule.afterMatch = { strategy: token, step: tokens.shift() };
    else if (token.startsWith("skip")) rule.afterMatch = token;
    else if (/^(next|not|followed)/.test(token)) join = { contiguity: token };
    else {
      add({ name: names.has(token) ? `${token} again` : token, where: accepts(token) });
      names.add(token);
    }
  }
  return rule;
}

/** `[pattern, events, matches, Flink's matches]` */
function rowsOf(page) {
  const rows = read(page).matchAll(/\| `([^`|]+)` \| ((?:[a-d]\d+ )+)\| (.*) \|$/gm);
  return [...rows].map(([, pattern, events, answers]) => [pattern, events.trim(), ...answers.split(" | ")]);
}

const timeOf = (id) => Number(id.slice(1));
const listed = (matches) =>
  matches
    .map((ids) => ids.sort((a, b) => timeOf(a) - timeOf(b)).join(" "))
    .sort()
    .join("; ") || "none";

const differences = rowsOf("docs/flink.md");

test.each([...rowsOf("docs/patterns.md"), ...differences])("%s on %s gives %s", (pattern, ids, expected) => {
  const engine = createEngine({ rules: [ruleOf(pattern)] });
  const results = ids.split(" ").flatMap((id) => engine.push({ id, kind: id[0], timestamp: timeOf(id) }));
  const matches = [...results, ...engine.end()].map(({ events }) =>
    Object.values(events)
      .flat()
      .map(({ id }) => id),
  );
  expect(listed(matches)).toBe(expected);
});

test("the manual has every recorded difference, with the answer that Flink gave", () => {
  const cases = read("fixtures/conformance/differences.ndjson")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const answer = ({ matches }) =>
    matches ? listed(matches.map((match) => Object.values(match).flat())) : "refused";
  const recorded = cases.map((found) => [
    found.events.map(({ id }) => id).join(" "),
    answer(found),
    answer(found.flink),
  ]);
  expect(differences.map((row) => row.slice(1)).sort()).toEqual(recorded.sort());
});
