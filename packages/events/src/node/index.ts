export { createEventChecker, type EventChecker } from "./event-checker.ts";
export { type FileOptions, readEventFiles, readEvents, STANDARD_INPUT } from "./read-files.ts";
export type { SortOptions } from "./sort.ts";
