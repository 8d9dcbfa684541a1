/** Results in a form that is equal wherever the semantics leave their order open. */

const keyTexts = (key) => [key].flat().map(String);

function describe({ events, ...result }, omit) {
  const steps = events && Object.entries(events).sort(([a], [b]) => a.localeCompare(b));
  const { type, at, key, start, end, output, id, code, event, lateBy } = result;
  // An error's key need not be spelled as any one event spells it.
  const described = {
    type,
    at,
    key: code ? undefined : key,
    start,
    end,
    steps,
    output,
    id,
    code,
    event,
    lateBy,
  };
  for (const property of omit) delete described[property];
  return JSON.stringify(described);
}

/**
 * The results of each rule and key in order, except that the timeouts of one deadline have none. `omit`
 * names the properties to leave out.
 */
export function byRuleAndKey(results, omit = []) {
  const runs = new Map();
  for (const result of results) {
    const name = result.rule ? `${result.rule} ${keyTexts(result.key)} ${result.code ?? ""}` : result.type;
    if (!runs.has(name)) runs.set(name, []);
    const last = runs.get(name).at(-1);
    const sameDeadline =
      result.type === "timeout" && last?.[0].type === "timeout" && last[0].end === result.end;
    if (sameDeadline) last.push(result);
    else runs.get(name).push([result]);
  }
  const lines = (run) => run.map((result) => describe(result, omit)).sort();
  return Object.fromEntries([...runs].map(([name, list]) => [name, list.flatMap(lines)]));
}

export const inAnyOrder = (results, omit = []) =>
  results.map((result) => `${result.rule} ${describe(result, omit)}`).sort();
