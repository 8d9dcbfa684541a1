export { type AutomatonDescription, describeAutomaton } from "./automaton/describe.ts";
export type * from "./contract.ts";
export { createEngine, createTracedEngine } from "./engine.ts";
export { DEFAULT_LIMITS } from "./options.ts";
export type * from "./results.ts";
export { isStateless, keepsPartialMatches } from "./rules/definition.ts";
export { InvalidSnapshotError } from "./snapshot/restore.ts";
export { createEventTimeReader } from "./time/event-time.ts";
export type * from "./trace.ts";
