/**
 * Where a partial match can wait next, found by walking the rule document.
 *
 * A fork is `taken`, its events so far, and:
 * - `place`: the step that it waits at and the groups around it, outermost first; empty at the pattern's
 *   end. Each level is `{ steps, index, count, hasEvent }`, where `count` is the repeats done; an `anyOrder`
 *   also has the names `filled`. A member of an `anyOf` stands in its place in `steps`, and has `choice`.
 * - `join` and `windows`: how its next event must follow the last.
 * - `notNext` and `notFollowedBy`: the NOT steps in force.
 * - `completed`: the `choice` of each member of an `anyOf` that its latest event completed.
 * - `yieldsTo`: the forks that stayed in a greedy loop that this one left.
 */

const REPEAT_JOINS = { relaxed: "followedBy", consecutive: "next", allowCombinations: "followedByAny" };

export const stepAt = (level) => level.steps[level.index];
const isNot = (step) => step.contiguity === "notNext" || step.contiguity === "notFollowedBy";
const isOptional = (step) => step.optional || step.times?.min === 0;
const present = (...values) => values.filter((value) => value !== undefined);

function bounds({ times = 1 }) {
  if (typeof times === "number") return { min: times, max: times };
  return { min: times.min, max: times.max ?? Infinity };
}

const freshFork = (taken) => ({
  taken,
  windows: [],
  notNext: [],
  notFollowedBy: [],
  yieldsTo: [],
  completed: [],
});

/** The forks that an event is offered to as the start of a match. */
export function startingForks(pattern) {
  return arriveAt([], pattern, 0, freshFork([])).filter((fork) => fork.place.length > 0);
}

/** The forks that `fork` becomes once `step` has taken `timed`. */
export function forksAfterTaking(fork, step, timed) {
  const next = freshFork([...fork.taken, { ...timed, step: step.name }]);
  const place = fork.place.map((level) => ({ ...level, hasEvent: true }));
  const level = place.at(-1);
  const members = stepAt(level).anyOrder;
  const filled = [...(level.filled ?? []), step.name];
  if (members && filled.length < members.length) {
    return [{ ...next, join: "followedBy", place: [...place.slice(0, -1), { ...level, filled }] }];
  }
  return finishRepeat(place, next);
}

function arriveAt(outer, steps, index, fork, choice) {
  const step = steps[index];
  if (!step) return outer.length > 0 ? finishRepeat(outer, fork) : [{ ...fork, place: [] }];
  if (isNot(step)) {
    const guarded = { ...fork, [step.contiguity]: [...fork[step.contiguity], step] };
    return arriveAt(outer, steps, index + 1, guarded);
  }
  if (step.anyOf) {
    const joined = { ...fork, join: fork.join ?? step.contiguity };
    return step.anyOf.flatMap((each, member) =>
      arriveAt(outer, steps.with(index, each), index, joined, {
        anyOf: step,
        member,
        after: fork.taken.length,
      }),
    );
  }
  const entering = waitIn([...outer, { steps, index, choice, count: 0, hasEvent: false }], {
    ...fork,
    // A join that is already set is that of a group around this step.
    join: fork.join ?? step.contiguity ?? "followedBy",
    windows: present(...fork.windows, step.within),
  });
  if (!isOptional(step)) return entering;
  return [...entering, ...arriveAt(outer, steps, index + 1, leaving(fork, step, entering))];
}

function waitIn(place, fork) {
  const { group } = stepAt(place.at(-1));
  return group ? arriveAt(place, group, 0, fork) : [{ ...fork, place }];
}

function finishRepeat(place, fork) {
  const outer = place.slice(0, -1);
  const { steps, index, choice } = place.at(-1);
  const step = steps[index];
  const count = place.at(-1).count + 1;
  const { min, max } = bounds(step);
  // Past its minimum, an unbounded loop behaves alike at every count.
  const level = {
    steps,
    index,
    choice,
    count: max === Infinity ? Math.min(count, min) : count,
    hasEvent: true,
  };
  const repeating = {
    ...fork,
    join: REPEAT_JOINS[step.repeat ?? "relaxed"],
    windows: present(step.gap),
    notFollowedBy: [...fork.notFollowedBy, ...guardsAfter(steps, index)],
  };
  const staying = count < max ? waitIn([...outer, level], repeating) : [];
  if (count < min) return staying;
  const done = { ...fork, completed: present(...fork.completed, choice) };
  return [...staying, ...arriveAt(outer, steps, index + 1, leaving(done, step, staying))];
}

function leaving(fork, step, staying) {
  return step.greedy ? { ...fork, yieldsTo: [...fork.yieldsTo, ...staying] } : fork;
}

function guardsAfter(steps, index) {
  const after = steps.slice(index + 1);
  const firstTaker = after.findIndex((step) => !isNot(step));
  const nots = firstTaker < 0 ? after : after.slice(0, firstTaker);
  return nots.filter((step) => step.contiguity === "notFollowedBy");
}

/** Equal for the same events under the same step names. */
export const holding = (taken) => taken.map(({ order, step }) => `${order}:${step}`).join(":");

/** Equal for the forks that entered an `anyOf` together. At a pattern's start, those are the forks of one event. */
export const entryOf = ({ taken }, { after }) =>
  after === 0 ? `${taken[0].order}` : holding(taken.slice(0, after));

/** Equal for forks of one moment that would go on alike. */
export function identity(fork) {
  const names = (steps) => steps.map((step) => step.name);
  fork.identity ??= JSON.stringify([
    holding(fork.taken),
    fork.place.map(({ index, count, hasEvent, filled, choice }) => [
      index,
      count,
      hasEvent,
      filled,
      choice?.member,
      choice?.after,
    ]),
    fork.join,
    fork.windows,
    names(fork.notNext),
    names(fork.notFollowedBy),
    fork.yieldsTo.map(identity),
  ]);
  return fork.identity;
}
