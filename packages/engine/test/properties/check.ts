/**
 * Runs a property. WEIR_RUNS multiplies the number of runs, and WEIR_SEED changes the seed:
 *
 *     WEIR_RUNS=50 WEIR_SEED=2 npx vitest run packages/engine/test/properties
 */
import fc from "fast-check";

const RUNS = Number(process.env.WEIR_RUNS ?? 1);
const SEED = Number(process.env.WEIR_SEED ?? 1);

export const TIMEOUT = 120_000 * Math.max(1, RUNS);

// Without these a case means something else, though it might still fail.
const ESSENTIAL = new Set(["options", "rules", "inputs", "call", "timestamp", "n", "lateness", "tieBreaker"]);

/** Each copy of a JSON value that lacks one element or property. */
function* smaller(value, keep, isFixedList = false) {
  if (typeof value !== "object" || value === null) return;
  const isList = Array.isArray(value);
  for (const name of Object.keys(value).reverse()) {
    if (isList ? isFixedList : keep.has(name)) continue;
    const { [name]: _, ...rest } = value;
    yield isList ? value.toSpliced(name, 1) : rest;
  }
  for (const [name, child] of Object.entries(value)) {
    if (keep.has(name) && name === "keyBy") continue;
    for (const less of smaller(child, keep, name === "call")) {
      yield isList ? value.with(name, less) : { ...value, [name]: less };
    }
  }
}

function failureOf(property, example) {
  try {
    property(example);
  } catch (error) {
    return error;
  }
}

/**
 * Deleting from the finished case gives smaller rules than shrinking the drafts that it came from. A smaller
 * case counts only if it fails in the same way, which an invalid rule does not.
 */
function minimize(property, example) {
  const { name } = failureOf(property, example);
  const hasReaders = JSON.stringify(example).includes('"from"');
  const keep = hasReaders ? new Set([...ESSENTIAL, "keyBy"]) : ESSENTIAL;
  for (const less of smaller(example, keep)) {
    if (failureOf(property, less)?.name === name) return minimize(property, less);
  }
  return example;
}

function printCase({ inputs, ...rest }) {
  const constants = Object.entries(rest).map(
    ([name, value]) => `const ${name} = ${JSON.stringify(value)};\n`,
  );
  return `${constants.join("")}const inputs = [\n${inputs.map((input) => `  ${JSON.stringify(input)},\n`).join("")}];`;
}

/** `property` throws if it does not hold of a case. A failure prints the smallest such case that was found. */
export function check(cases, runs, property) {
  const outcome = fc.check(
    fc.property(cases, (example) => void property(example)),
    { seed: SEED, numRuns: Math.ceil(runs * RUNS), unbiased: true, endOnFailure: true },
  );
  if (!outcome.failed) return;
  const example = minimize(property, outcome.counterexample[0]);
  const failure = failureOf(property, example);
  failure.message = `Seed ${SEED}, run ${outcome.numRuns}:\n\n${printCase(example)}\n\n${failure.message}`;
  throw failure;
}
