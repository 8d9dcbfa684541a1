import { checkRule, compileCondition, compileValue, plainPathReader } from "@weir/conditions";
import { parseDuration } from "@weir/rule-schema";

/** Taken events are a plain list, searched and folded anew at every read. */
const history = {
  event: (step, index) => (taken) => taken.filter((entry) => entry.step === step).at(index ?? -1),
  fold:
    ({ step }, fold) =>
    (taken) =>
      taken.filter((entry) => entry.step === step).reduce((state, next) => fold.add(state, next), fold.empty),
};

function* stepsWithPointers(steps, at) {
  for (const [index, step] of steps.entries()) {
    yield [step, `${at}/${index}`];
    for (const kind of ["group", "anyOrder"])
      yield* stepsWithPointers(step[kind] ?? [], `${at}/${index}/${kind}`);
  }
}

/** A rule document with its conditions made callable. It knows nothing of matching. */
export function readRule(document, functions = {}) {
  const { valid, diagnostics, expressions } = checkRule(document, { functions });
  if (!valid) throw new Error(`Invalid rule: ${JSON.stringify(diagnostics)}`);
  const condition = (at, otherwise) =>
    expressions.has(at) ? compileCondition(expressions.get(at), { history, functions }) : () => otherwise;
  const steps = new Map(
    [...stepsWithPointers(document.pattern, "/pattern")].map(([step, at]) => [
      step,
      { where: condition(`${at}/where`, true), until: condition(`${at}/until`, false) },
    ]),
  );
  const filter = condition("/filter", true);
  const having = condition("/having", true);
  const select = Object.keys(document.select ?? {}).map((name) => [
    name,
    compileValue(expressions.get(`/select/${name}`), { history, functions }),
  ]);
  const readType = plainPathReader(document.typeField ?? "type");
  const keyFields = [document.keyBy ?? []].flat();
  const keyReaders = keyFields.map((field) => plainPathReader(field));
  const scope = ({ event, time }, taken) => ({ event, time, taken });
  const { afterMatch = "noSkip" } = document;

  function isOfSubtype({ subtype }, event) {
    const type = readType(event);
    return subtype === undefined || (typeof type === "string" && `${type}.`.startsWith(`${subtype}.`));
  }

  return {
    document,
    keyFields,
    afterMatch: typeof afterMatch === "string" ? { strategy: afterMatch } : afterMatch,
    stepNames: [...steps.keys()].map((step) => step.name),
    milliseconds: (duration) => (duration === undefined ? Infinity : parseDuration(duration)),
    keyValues: (event) => keyReaders.map((read) => read(event)),
    sees: (timed) => filter(scope(timed, [])),
    accepts: (step, timed, taken) =>
      isOfSubtype(step, timed.event) && steps.get(step).where(scope(timed, taken)),
    stops: (step, timed, taken) => steps.get(step).until(scope(timed, taken)),
    keeps: (taken) => having(scope(taken.at(-1), taken)),
    output: (taken) =>
      Object.fromEntries(select.map(([name, value]) => [name, value(scope(taken.at(-1), taken))])),
  };
}
