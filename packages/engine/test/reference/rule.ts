import { checkRule, compileCondition, compileValue, fieldsRead, plainPathReader } from "@weir/conditions";
import { parseDuration } from "@weir/rule-schema";

/** Steps and windows are plain lists, searched and folded anew at every read. `eventsOf` gives one by its name. */
const history = {
  event: (name, index) => (eventsOf) => eventsOf(name)?.at(index ?? -1),
  events: (name) => (eventsOf) => eventsOf(name)?.map(({ event }) => event),
  aggregate:
    ({ step, fold }) =>
    (eventsOf) => {
      const events = eventsOf(step);
      return events ? fold.result(events.reduce((state, next) => fold.add(state, next), fold.empty)) : null;
    },
};

function* stepsWithPointers(steps, at) {
  for (const [index, step] of steps.entries()) {
    yield [step, `${at}/${index}`];
    for (const kind of ["group", "anyOrder", "anyOf"])
      yield* stepsWithPointers(step[kind] ?? [], `${at}/${index}/${kind}`);
  }
}

const milliseconds = (duration) => (duration === undefined ? Infinity : parseDuration(duration));

export function expressionsOf(document, functions) {
  const { valid, diagnostics, expressions } = checkRule(document, { functions });
  if (!valid) throw new Error(`Invalid rule: ${JSON.stringify(diagnostics)}`);
  return expressions;
}

/**
 * A rule document with its conditions made callable. It knows nothing of matching.
 * `readWindow(name, current, now)` gives a window's events.
 */
export function readRule(document, { functions = {}, shared }, readWindow) {
  const expressions = expressionsOf(document, functions);
  const options = { history, functions, shared };
  const condition = (at, otherwise) =>
    expressions.has(at) ? compileCondition(expressions.get(at), options) : () => otherwise;
  const scope = (current, taken = [], now = current.time) => ({
    event: current.event,
    time: current.time,
    taken: (name) =>
      windows.has(name) ? readWindow(name, current, now) : taken.filter(({ step }) => step === name),
  });

  function readKey(keyBy = [], at = "/keyBy") {
    const parts = [keyBy].flat().map((part, index) => {
      if (typeof part === "string")
        return { fields: [part], read: ({ event }) => plainPathReader(part)(event) };
      const expression = expressions.get(`${at}${Array.isArray(keyBy) ? `/${index}` : ""}/expression`);
      return {
        fields: fieldsRead(expression).map(({ path }) => path.join(".")),
        read: compileValue(expression, options),
      };
    });
    return {
      keyFields: parts.flatMap(({ fields }) => fields),
      keyValues: (timed) => parts.map(({ read }) => read(scope(timed))),
    };
  }

  const key = readKey(document.keyBy);
  const windows = new Map(
    Object.entries(document.windows ?? {}).map(([name, window]) => {
      const where = condition(`/windows/${name}/where`, true);
      const { keyValues } =
        window.keyBy === undefined ? key : readKey(window.keyBy, `/windows/${name}/keyBy`);
      const { within, last = Infinity, excludeCurrent } = window;
      const admits = (timed) => where(scope(timed));
      return [name, { keyValues, admits, within: milliseconds(within), last, excludeCurrent }];
    }),
  );
  const steps = new Map(
    [...stepsWithPointers(document.pattern, "/pattern")].map(([step, at]) => [
      step,
      { where: condition(`${at}/where`, true), until: condition(`${at}/until`, false) },
    ]),
  );
  const filter = condition("/filter", true);
  const having = condition("/having", true);
  const recovers = condition("/suppress/until", false);
  const select = Object.keys(document.select ?? {}).map((name) => [
    name,
    compileValue(expressions.get(`/select/${name}`), options),
  ]);
  const readType = plainPathReader(document.typeField ?? "type");
  const { afterMatch = "noSkip", suppress } = document;

  function isOfSubtype({ subtype }, event) {
    const type = readType(event);
    return subtype === undefined || (typeof type === "string" && `${type}.`.startsWith(`${subtype}.`));
  }

  return {
    document,
    ...key,
    windows,
    afterMatch: typeof afterMatch === "string" ? { strategy: afterMatch } : afterMatch,
    stepNames: [...steps.keys()].map((step) => step.name),
    silence:
      suppress === undefined
        ? undefined
        : milliseconds(typeof suppress === "object" ? suppress.for : suppress),
    milliseconds,
    sees: (timed) => filter(scope(timed)),
    recovers: (timed) => recovers(scope(timed)),
    accepts: (step, timed, taken) =>
      isOfSubtype(step, timed.event) && steps.get(step).where(scope(timed, taken)),
    stops: (step, timed, taken) => steps.get(step).until(scope(timed, taken)),
    keeps: (taken, now) => having(scope(taken.at(-1), taken, now)),
    output: (taken, now) =>
      Object.fromEntries(select.map(([name, value]) => [name, value(scope(taken.at(-1), taken, now))])),
  };
}
