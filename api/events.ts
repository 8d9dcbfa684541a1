export {
  DEFAULT_READ_LIMITS,
  EventFileError,
  type EventRecord,
  type EventSource,
  type ReadError,
  type ReadEvent,
  type ReadLimits,
  type ReadOptions,
} from "@weir/events";
export { createEventChecker, type FileOptions, readEventFiles, readEvents } from "@weir/events/node";
