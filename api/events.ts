export {
  type Advice,
  DEFAULT_READ_LIMITS,
  EventFileError,
  type EventRecord,
  type EventSource,
  type ReadError,
  type ReadEvent,
  type ReadLimits,
  type ReadOptions,
  type ReadSettings,
  type Remedy,
} from "@weir/events";
export { createEventChecker, type FileOptions, readEventFiles, readEvents } from "@weir/events/node";
