/**
 * Makes a valid rule of a random draft, by naming its steps and dropping what validation refuses. Filtering
 * drafts instead would leave few of the large ones, which are those that find faults.
 */

const isNot = (step) => step.contiguity?.startsWith("not");
const isOptional = (step) => step.optional || step.times?.min === 0;

const membersOf = (step) => step.group ?? step.anyOrder ?? step.anyOf;
const alternativesOf = (step) => step.anyOf ?? [step];

function drop(step, ...properties) {
  for (const property of properties) delete step[property];
}

function makeRequired(step) {
  drop(step, "optional");
  if (step.times?.min === 0) step.times.min = 1;
}

/** Gives each `@N` the name of a readable step, with low numbers for the nearest. */
function resolve(condition, names) {
  if (names.length === 0 && condition?.includes("@")) return undefined;
  return condition?.replace(/@(\d)/g, (_, back) => `$${names.at(-1 - (back % names.length))}`);
}

function mendNegation(step, previous, isFinal) {
  if (!isNot(step)) return;
  if (membersOf(step) || isOptional(previous)) return drop(step, "contiguity");
  drop(step, "optional", "times");
  if (!isFinal || step.contiguity === "notNext") drop(step, "within");
}

function mendLoop(step) {
  if (step.times === undefined || step.times === 1) drop(step, "times", "repeat", "gap", "until", "greedy");
  if (step.repeat === "allowCombinations") drop(step, "greedy");
}

function mendStep(step, rule, names) {
  mendLoop(step);
  if (step.gap > rule.within) step.gap = rule.within;
  if (step.within > rule.within && !isNot(step)) step.within = rule.within;

  const members = membersOf(step);
  if (step.anyOf) {
    for (const member of members) {
      drop(member, "contiguity");
      makeRequired(member);
      mendStep(member, rule, names);
    }
  } else if (members) {
    mendSteps(members, rule, names);
    if (members.every(isOptional)) makeRequired(members.at(-1));
  } else {
    step.name = `s${names.length + 1}`;
    names.push(step.name);
  }
  step.where = resolve(step.where, names);
  step.until = resolve(step.until, names);
}

function mendSteps(steps, rule, names) {
  for (const [index, step] of steps.entries()) {
    const previous = steps[index - 1];
    if (!previous) for (const first of [step, ...alternativesOf(step)]) drop(first, "contiguity", "within");
    mendNegation(step, previous, step === rule.pattern.at(-1));
    if (previous && alternativesOf(previous).some(({ greedy }) => greedy)) makeRequired(step);
    mendStep(step, rule, names);
  }
}

/** Whether the pattern can end with a `notFollowedBy` that has no window of its own. */
function endsInEndlessWait(steps) {
  for (const step of steps.toReversed()) {
    if (step.contiguity === "notFollowedBy" && step.within === undefined) return true;
    if (alternativesOf(step).some(({ group }) => group && endsInEndlessWait(group))) return true;
    if (!isNot(step) && !isOptional(step)) return false;
  }
  return false;
}

function takingSteps(steps) {
  return steps.flatMap((step) => (isNot(step) ? [] : step.name ? [step] : takingSteps(membersOf(step))));
}

export function legalRule(draft) {
  const rule = JSON.parse(JSON.stringify({ id: "rule", ...draft }));
  const names = [];
  mendSteps(rule.pattern, rule, names);
  // As long as any step's window, so that those stay valid.
  if (endsInEndlessWait(rule.pattern)) rule.within ??= 8;
  const takers = takingSteps(rule.pattern).map((step) => step.name);
  if (rule.afterMatch?.strategy) rule.afterMatch.step = takers[rule.afterMatch.step % takers.length];
  rule.having = resolve(rule.having, takers);
  for (const name in rule.select) rule.select[name] = resolve(rule.select[name], takers);
  return JSON.parse(JSON.stringify(rule));
}
