/** The records that partial matches are made of. Numbers are positions in words; a ring's link takes two. */
import { MAX_WAITS } from "../program/automaton.ts";
import type { Field, Handle } from "./arena.ts";
import type { Timer } from "./deadlines.ts";

/** All that one rule holds for one key. Its value is the key's text. */
export type Lane = Handle<"lane">;
/** The numbers of two tests, one of which an event must pass to move anything here. */
export const LANE_WAKE_A = 0 as Field<Lane>;
export const LANE_WAKE_B = 1 as Field<Lane>;
/** The next lane of the same key, or `IN_DIRECTORY`. */
export const LANE_SIBLING = 2 as Field<Lane, Lane>;
export const IN_DIRECTORY = -1 as Lane;
export const LANE_RULE = 3 as Field<Lane>;
/** Its runs, members and held matches, and the events that those hold. */
export const LANE_SIZE = 4 as Field<Lane>;
export const LANE_HELD = 5 as Field<Lane>;
export const LANE_KEY_HASH = 6 as Field<Lane>;
/** The last snapshot that has it. */
export const LANE_EPOCH = 7 as Field<Lane>;
export const LANE_IN_RULE = 8 as Field<Lane>;
/** Oldest first. */
export const LANE_STARTS = 10;
/** 1 once its runs are entered in the table of values. */
export const LANE_HASHED = 12 as Field<Lane>;
/** From here on, a ring of runs for each of the automaton's waits. */
const LANE_WAITS = 14;
export const laneWords = (waits: number): number => LANE_WAITS + 2 * waits;
export const waitRing = (lane: Lane, wait: number): number => lane + LANE_WAITS + 2 * wait;
export const LARGEST_RECORD = laneWords(MAX_WAITS);

/** All that started at one event. It opens with the timer of the rule's `within`. Its value is null or `StartNotes`. */
export type Start = Handle<"start">;
export const START_LANE = 5 as Field<Start, Lane>;
export const START_IN_LANE = 6 as Field<Start>;
export const START_RUNS = 8;
/** Of its first event. */
export const START_SERIAL = 10 as Field<Start>;
export const START_WORDS = 12;

/** A partial match: the events taken, and the one transition that it waits on. Its value is null or `Counters`. */
export type Run = Handle<"run">;
export const RUN_IN_WAIT = 0 as Field<Run>;
export const RUN_IN_START = 2 as Field<Run>;
export const RUN_START = 4 as Field<Run, Start>;
export const RUN_TAKEN = 5 as Field<Run, Taken>;
/** The index of its transition, `ENDED` or `MEMBER`. */
export const RUN_TRANSITION = 6 as Field<Run>;
/** The loop's count as it will be once the run takes an event. */
export const RUN_COUNT = 7 as Field<Run>;
export const RUN_TIMER = 8 as Field<Run, Timer>;
export const RUN_LINK = 9 as Field<Run, Link>;
export const RUN_WORDS = 10;
/** Stays readable until the next run is added. */
export const ENDED = -1;
/** The record stands for a member of a cohort, which is its value, and has only its start. */
export const MEMBER = -2;
export const MEMBER_WORDS = 8;

/** A run's entry in the table of values. */
export type Link = Handle<"link">;

/** A node in the tree of taken events. Its value, time and serial are those of its latest event. */
export type Taken = Handle<"taken">;
export const TAKEN_PARENT = 0 as Field<Taken, Taken>;
/** The nearest earlier node of another step, to step over a whole loop at once. */
export const TAKEN_BEFORE = 1 as Field<Taken, Taken>;
/** The index of the step. */
export const TAKEN_STEP = 2 as Field<Taken>;
/** Events held, here and in all earlier nodes. */
export const TAKEN_LENGTH = 3 as Field<Taken>;
/** The runs, later nodes and matches that need it. */
export const TAKEN_HOLDERS = 4 as Field<Taken>;
/** Live runs that hold exactly these events. */
export const TAKEN_RUNS = 5 as Field<Taken>;
/** `MATCHED`, and above it the bits of the `anyOf`s that its event went into. */
export const TAKEN_FLAGS = 6 as Field<Taken>;
export const MATCHED = 1;
/** A record whose value is the node's `Notes`, if it has any. */
export const TAKEN_NOTES = 7 as Field<Taken>;
export const TAKEN_TIME = 8 as Field<Taken>;
export const TAKEN_SERIAL = 10 as Field<Taken>;
/** The field of the event that later steps compare with, if it is a number; otherwise NaN. */
export const TAKEN_NUMBER = 12 as Field<Taken>;
export const TAKEN_WORDS = 14;
