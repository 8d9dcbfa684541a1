/**
 * What every host of a live stream needs around the engine. Nothing here reads a clock or does I/O: a host
 * hands in the time, logs the decisions that come back, and applies them again to replay its log.
 */
export { InputReport, isStuckAhead, type Notice } from "./input-report.ts";
export { DEFAULT_OUTPUT_BYTES, firstReleaseOptions, LIVE_OPTIONS, type RuntimeOptions } from "./options.ts";
export type { ListChange, RulesChange } from "./rules/documents.ts";
export type { Quarantine, QuarantineOrder } from "./rules/quarantine.ts";
export { Runtime, type SavedRuntime } from "./runtime.ts";
export { IdleClock } from "./time/idle-clock.ts";
export { createLiveTimeReader, type LiveTimeReader, SHIPPER_TIME_FIELDS } from "./time/live-time.ts";
export { LONGEST_DELAY_MS, type SavedDelay } from "./time/sender-delay.ts";
export { MAX_WAITING_BYTES, WaitingEvents } from "./time/waiting-events.ts";
