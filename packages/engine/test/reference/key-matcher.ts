import { entryOf, forksAfterTaking, holding, identity, startingForks, stepAt } from "./forks.ts";

const isAtEnd = (fork) => fork.place.length === 0;
const startOf = ({ taken }) => taken[0].order;

function compareLists(a, b) {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 ? 0 : a[index] - b[index];
}

/**
 * The partial and held matches of one rule and key. Each public method is one moment, and returns its
 * outcomes as `{ type, taken, deadline? }`.
 */
export class KeyMatcher {
  forks = [];
  held = [];
  finished = new Set();
  completions = [];
  moments = 0;

  constructor(rule) {
    this.rule = rule;
  }

  get nextDeadline() {
    return this.forks.reduce((first, fork) => Math.min(first, this.deadlineOf(fork)), Infinity);
  }

  offer(timed) {
    const offered = [
      ...this.forks,
      ...(this.rule.draining || this.rule.document.enabled === false
        ? []
        : startingForks(this.rule.document.pattern)),
    ];
    const answers = new Map(offered.map((fork) => [fork, this.answer(fork, timed)]));
    // Forks of one moment are merged, so the one that stayed may live on as its twin.
    const takers = new Set(offered.filter((fork) => answers.get(fork).taker).map(identity));
    const waiting = [];
    const born = new Map();
    for (const [fork, { taker, waitsOn }] of answers) {
      if (fork.yieldsTo.some((stayed) => takers.has(identity(stayed)))) continue;
      if (waitsOn && fork.taken.length > 0) waiting.push(Object.assign(fork, { sawEvent: true }));
      if (!taker) continue;
      for (const next of forksAfterTaking(fork, taker, timed)) {
        born.set(identity(next), next);
        for (const choice of next.completed)
          this.completions.push({ ...choice, entry: entryOf(next, choice) });
      }
    }
    this.forks = [...waiting, ...born.values()];
    return this.settle(this.removeComplete(), timed.time);
  }

  expire(deadline) {
    const due = this.remove((fork) => this.deadlineOf(fork) <= deadline);
    const outlasted = due.filter((fork) => isAtEnd(fork) && !this.awaitsEvent(fork));
    const complete = [...outlasted, ...this.removeComplete()];
    const spared = new Set([...complete, ...this.forks].map((fork) => holding(fork.taken)));
    const timedOut = new Map(
      due
        .filter((fork) => !this.isOvertaken(fork))
        .map(({ taken }) => [holding(taken), { type: "timeout", taken, deadline }]),
    );
    const timeouts = [...timedOut].filter(([events]) => !spared.has(events)).map(([, timeout]) => timeout);
    return [...(this.rule.document.timeouts ? timeouts : []), ...this.settle(complete, deadline, deadline)];
  }

  end() {
    this.remove((fork) => !isAtEnd(fork) || this.awaitsEvent(fork));
    return this.settle(this.removeComplete(), Infinity);
  }

  /** Whether it waits in a member of an `anyOf` of which another member has completed. */
  isOvertaken(fork) {
    return fork.place.some(({ choice }) =>
      this.completions.some(
        ({ anyOf, member, entry }) =>
          anyOf === choice?.anyOf && member !== choice.member && entry === entryOf(fork, choice),
      ),
    );
  }

  /** Which step takes the event, if any, and whether the fork also goes on waiting. */
  answer(fork, timed) {
    const accepts = (step) => this.rule.accepts(step, timed, fork.taken);
    if (!fork.sawEvent && fork.notNext.some(accepts)) return {};
    const forbidden = fork.notFollowedBy.some(accepts);
    if (isAtEnd(fork)) return { waitsOn: !forbidden };

    const level = fork.place.at(-1);
    const members = stepAt(level).anyOrder ?? [stepAt(level)];
    const accepting = members.find((step) => !level.filled?.includes(step.name) && accepts(step));
    // The outermost is enough: it has an event whenever a loop inside it has.
    const stopped = fork.place.findIndex((loop) => this.rule.stops(stepAt(loop), timed, fork.taken));
    if (stopped >= 0 && fork.place[stopped].hasEvent) return {};
    const skipsEvent = fork.join === "followedByAny" || (fork.join === "followedBy" && !accepting);
    return { taker: stopped < 0 ? accepting : undefined, waitsOn: skipsEvent && !forbidden };
  }

  awaitsEvent(fork) {
    return fork.notNext.length > 0 && !fork.sawEvent;
  }

  deadlineOf(fork) {
    const after = ({ time }, duration) => time + this.rule.milliseconds(duration);
    const last = fork.taken.at(-1);
    const ownWindow = isAtEnd(fork) ? fork.notFollowedBy.at(-1)?.within : undefined;
    if (ownWindow !== undefined) return after(last, ownWindow);
    const windows = fork.windows.map((window) => after(last, window));
    return Math.min(after(fork.taken[0], this.rule.document.within), ...windows);
  }

  /** Takes out the forks at the pattern's end that have nothing left to wait for. */
  removeComplete() {
    const living = new Set(this.forks.map(identity));
    return this.remove(
      (fork) =>
        isAtEnd(fork) &&
        fork.notFollowedBy.length === 0 &&
        !this.awaitsEvent(fork) &&
        !fork.yieldsTo.some((stayed) => living.has(identity(stayed))),
    );
  }

  remove(test) {
    const removed = this.forks.filter(test);
    this.forks = this.forks.filter((fork) => !test(fork));
    return removed;
  }

  /** Holds this moment's matches, and lets out those whose turn has come. */
  settle(complete, now, deadline) {
    const moment = this.moments++;
    for (const { taken } of complete) {
      if (this.finished.has(holding(taken))) continue;
      this.finished.add(holding(taken));
      if (this.rule.keeps(taken, now)) this.held.push({ type: "match", taken, deadline, moment });
    }
    this.held.sort((a, b) => compareLists(this.rank(a), this.rank(b)));
    if (this.rule.afterMatch.strategy === "noSkip") return this.held.splice(0);

    const outcomes = [];
    while (this.held.length > 0 && !this.forks.some((fork) => startOf(fork) < startOf(this.held[0]))) {
      const match = this.held.shift();
      const resumeAt = this.resumeAt(match.taken);
      outcomes.push(match);
      if (resumeAt === undefined) {
        if (this.rule.afterMatch.onMiss === "error") outcomes.push({ type: "error", taken: match.taken });
        continue;
      }
      this.remove((fork) => startOf(fork) < resumeAt);
      this.held = this.held.filter((other) => startOf(other) >= resumeAt);
    }
    return outcomes;
  }

  rank({ taken, moment }) {
    const events = taken.map(({ order }) => order);
    const steps = taken.map(({ step }) => this.rule.stepNames.indexOf(step));
    return [events[0], moment, -taken.length, ...events, ...steps];
  }

  /** The earliest start that survives a match; undefined if the named step took nothing. */
  resumeAt(taken) {
    const { strategy, step } = this.rule.afterMatch;
    if (strategy === "skipToNext") return taken[0].order + 1;
    if (strategy === "skipPastLastEvent") return taken.at(-1).order + 1;
    return taken.filter((entry) => entry.step === step).at(strategy === "skipToFirst" ? 0 : -1)?.order;
  }
}
