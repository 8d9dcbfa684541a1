export { createEventChecker, type EventChecker } from "./event-checker.ts";
