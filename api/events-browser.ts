export {
  DEFAULT_READ_LIMITS,
  EventFileError,
  type EventRecord,
  type EventSource,
  type ReadError,
  type ReadEvent,
  type ReadLimits,
  type ReadOptions,
  readEvents,
} from "@weir/events";
