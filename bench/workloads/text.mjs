/** Real sets of text rules, over user agents of which one in ten is a crawler's and no two are equal. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FIRST_TIME, seededRandom } from "../events.mjs";
import { scaled } from "../measure.mjs";

const require = createRequire(import.meta.url);
const crawlers = () => require("crawler-user-agents");

/** The patterns of ua-parser. Its YAML has each on one line in single quotes, perhaps with a flag on the next. */
function parserPatterns() {
  const yaml = readFileSync(require.resolve("uap-core/regexes.yaml"), "utf8");
  return Array.from(yaml.matchAll(/^ *- regex: '(.*)' *\r?\n( *regex_flag: 'i')?/gm), ([, source, flag]) => ({
    source: source.replaceAll("''", "'"),
    flags: flag ? "i" : "",
  }));
}

const WEBKIT = "AppleWebKit/537.36 (KHTML, like Gecko)";
const PHONES = ["SM-G991B", "Pixel 7", "Redmi Note 12", "moto g(60)", "CPH2451", "K"];

const BROWSERS = [
  (version) => `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/${version} Safari/537.36`,
  (version) =>
    `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/${version} Safari/537.36 Edg/${version}`,
  (version) => `Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) ${WEBKIT} Chrome/${version} Safari/537.36`,
  (version) => `Mozilla/5.0 (X11; Linux x86_64; rv:${version}) Gecko/20100101 Firefox/${version}`,
  (version, random) =>
    `Mozilla/5.0 (Linux; Android ${10 + random(5)}; ${PHONES[random(PHONES.length)]}) ${WEBKIT} Chrome/${version} Mobile Safari/537.36`,
  (version, random) =>
    `Mozilla/5.0 (iPhone; CPU iPhone OS 17_${random(7)} like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/${version} Mobile/15E148 Safari/604.1`,
];

function* agentLines(from, to) {
  const random = seededRandom(4 + from);
  const instances = crawlers().flatMap((crawler) => crawler.instances);
  for (let index = from; index < to; index++) {
    const version = `${100 + random(40)}.0.${index}.${random(200)}`;
    const agent =
      index % 10 === 0
        ? `${instances[random(instances.length)]} ${index}`
        : BROWSERS[random(BROWSERS.length)](version, random);
    yield JSON.stringify({ timestamp: FIRST_TIME + index, agent });
  }
}

/** Other agents come first, since the automata of both sides are built as texts need them. */
function overAgents(count, conditions, countMatches) {
  const events = Math.ceil(count / 50);
  const rules = conditions.map((where, at) => ({ id: `text-${at}`, pattern: [{ name: "hit", where }] }));
  return {
    options: { rules },
    before: agentLines(0, events),
    lines: agentLines(events, 2 * events),
    countMatches,
  };
}

const share = (items, scale) => items.slice(0, scaled(items.length, scale, 50));

const matching = (patternsOf) => (count, scale) => {
  const patterns = share(patternsOf(), scale);
  const expressions = patterns.map(({ source, flags }) => new RegExp(source, flags));
  const conditions = patterns.map(
    ({ source, flags }) => `agent matches ${JSON.stringify((flags && "(?i)") + source)}`,
  );
  return overAgents(count, conditions, ({ agent }) => {
    let matches = 0;
    for (const expression of expressions) if (expression.test(agent)) matches++;
    return matches;
  });
};

/** Each rule looks for the names of three crawlers. */
function anyCase(count, scale) {
  const names = crawlers().map(({ pattern }) => pattern.replaceAll("\\", "").toLowerCase());
  const name = (at) => names[at % names.length];
  const rules = share(names, scale).map((_, at) => [
    name(at),
    name(at + 500),
    name(at + 1000),
    `${at % 100}`,
  ]);
  const conditions = rules.map((texts) => {
    const [a, b, c, end] = texts.map((text) => JSON.stringify(text));
    const named = [a, b, c].map((text) => `lower(agent) contains ${text}`).join(" or ");
    return `(${named}) and not (lower(agent) endsWith ${end})`;
  });
  return overAgents(count, conditions, ({ agent }) => {
    const text = agent.toLowerCase();
    let matches = 0;
    for (const rule of rules) {
      const named = text.includes(rule[0]) || text.includes(rule[1]) || text.includes(rule[2]);
      if (named && !text.endsWith(rule[3])) matches++;
    }
    return matches;
  });
}

export const TEXT_WORKLOADS = {
  crawlers: matching(() => crawlers().map(({ pattern }) => ({ source: pattern, flags: "" }))),
  "rich-regexes": matching(parserPatterns),
  "any-case": anyCase,
};
