import type { HostFunctions, TimeOptions } from "@weir/conditions";
import type { Duration, ListItem, RuleLimits } from "@weir/rule-schema";
import type { EventData, Result } from "./results.ts";

export interface Limits extends RuleLimits {
  /** Partial and held matches of one rule and key. */
  partialMatchesPerKey: number;
  /** Partial and held matches in all. */
  partialMatches: number;
  /** Events that the partial and held matches of one rule and key hold. */
  heldEventsPerKey: number;
  /** The same in all. */
  heldEvents: number;
  /** Events in one window of one key. */
  windowEventsPerKey: number;
  /** Events in all windows. */
  windowEvents: number;
  /** Steps of work for one rule and key at one event or deadline. */
  workPerEvent: number;
  /** Events in the results of one rule and key at one event or deadline. */
  outputPerEvent: number;
  /** Events that wait for `lateness` to pass. */
  bufferedEvents: number;
}

export interface EventTimeOptions extends TimeOptions {
  /** Default `timestamp`. Of a list, the first that has a value. */
  timeField?: string | readonly string[];
}

export interface EngineOptions<Event = EventData> extends EventTimeOptions {
  /** Plain JSON documents. */
  rules?: readonly unknown[];
  /** Default 0. With `Infinity`, only `advanceTo` and `end` release events. */
  lateness?: Duration;
  /** Stamps each event on arrival, from `Date.now` or from the clock given. */
  processingTime?: boolean | (() => number);
  /** Orders events of equal time: a field, or a comparator. */
  tieBreaker?: string | ((a: Event, b: Event) => number);
  functions?: HostFunctions;
  limits?: Partial<Limits>;
  /** A late event still reaches the rules that need no time, and is reported only if another rule needed it. */
  matchLateEvents?: boolean;
  /** Refuses a lone event that is dated more than a day past `Date.now`, or past the clock given. */
  guardFuture?: boolean | (() => number);
  /** Also returns the matches of rules with `report: false`. */
  reportAll?: boolean;
  /** What `snapshot` returned, or all lines of `snapshotPieces`. */
  snapshot?: Snapshot | Iterable<string>;
}

/** Survives `JSON.stringify`. All but `format` and `version` is private to the engine. */
export interface Snapshot {
  format: "weir-snapshot";
  version: number;
}

export interface ChangeOptions {
  /** The old version starts no new matches, and finishes those that it has. */
  drain?: boolean;
}

export interface RuleChange {
  id: string;
  /** `updated` keeps the partial matches; `restarted` begins afresh. */
  outcome: "added" | "updated" | "restarted" | "removed" | "absent";
  /** Partial matches lost, and those that the old version goes on to finish. */
  dropped: number;
  draining: number;
}

export interface ListEdit {
  /** Items are removed first, so one that is in both stays. */
  add?: readonly ListItem[];
  remove?: readonly ListItem[];
}

export interface ListChange {
  id: string;
  added: number;
  removed: number;
  /** The items that the list has now. */
  size: number;
}

export interface RuleCounters {
  /** Events that one of the rule's steps took. */
  events: number;
  matches: number;
  timeouts: number;
  suppressed: number;
  /** Events that the rule skipped because they lacked its key. */
  missingKey: number;
  /** Partial matches that a limit dropped. */
  dropped: number;
  /** Alive now, held matches included. */
  partialMatches: number;
}

export interface RuleCost {
  /** Steps of work so far. */
  work: number;
  /** Events that its partial matches and its windows hold now. What rules share is divided among them. */
  held: number;
  /** How often a key has passed a budget. */
  overBudget: number;
}

export interface EngineCounters {
  events: number;
  late: number;
  errors: number;
  /** Waiting now for `lateness` to pass. */
  buffered: number;
  partialMatches: number;
}

/** Without an event type of its own, an engine takes anything: an interface does not fit `EventData`. */
export type Input<Event> = EventData extends Event ? unknown : Event;

export interface Engine<Event = EventData, Step extends string = string> {
  /** Never throws on an event, and never changes it. */
  push(event: Input<Event>): Result<Event, Step>[];
  /** As `push`, for a caller that has read the time itself. `fraction` orders events within one millisecond. */
  pushAt(event: Input<Event>, time: number, fraction?: number): Result<Event, Step>[];
  /** Declares that no event before `time` is to come: releases what waited and fires deadlines. */
  advanceTo(time: number): Result<Event, Step>[];
  /** As `advanceTo`, but it leaves the watermark alone, so that it makes no event late. */
  idleTo(time: number): Result<Event, Step>[];
  /** One step of `idleTo`: it fires one deadline, or matches one waiting event. Undefined once none is left. */
  stepTo(time: number): Result<Event, Step>[] | undefined;
  /** Moves a watermark that is past `time` back there. Deadlines that have fired stay fired. */
  rewindTo(time: number): void;
  /** Never after the next deadline or waiting event, so that a host can advance in short steps. */
  readonly nextDeadline: number;
  /** Runs time to infinity. The engine takes no event afterwards. */
  end(): Result<Event, Step>[];

  /** These three throw `InvalidRulesError` and change nothing if the rules would be invalid. */
  setRule(document: unknown, options?: ChangeOptions): RuleChange;
  removeRule(id: string, options?: ChangeOptions): RuleChange;
  changeRules(
    changes: { set?: readonly unknown[]; remove?: readonly string[] } & ChangeOptions,
  ): RuleChange[];
  /** Changes a list in place. Throws `InvalidRulesError` and changes nothing if the list would be invalid. */
  changeList(id: string, edit: ListEdit): ListChange;
  /** With the ids of lists and conditions. */
  ruleIds(): string[];

  snapshot(): Snapshot;
  /** The state as of this call, as lines of JSON. The engine may go on between them. */
  snapshotPieces(): IterableIterator<string>;
  /** What opening `snapshot` did to each rule that it held. */
  readonly restored: readonly RuleChange[];

  /** An event before this time is late. `-Infinity` at first. */
  readonly watermark: number;
  counters(): EngineCounters;
  ruleCounters(id: string): RuleCounters | undefined;
  ruleCost(id: string): RuleCost | undefined;
  /** How many of a rule's partial matches have all their events and wait only for time to pass. It reads them all. */
  waitingMatches(id: string): number;

  /** Pushes each event as results are asked for, and ends the input unless `keepOpen`. */
  results(
    events: Iterable<Input<Event>> | AsyncIterable<Input<Event>>,
    options?: { keepOpen?: boolean },
  ): AsyncGenerator<Result<Event, Step>, void>;
  /** The same as a web stream. */
  transformStream(options?: { keepOpen?: boolean }): TransformStream<Input<Event>, Result<Event, Step>>;
}
