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
  readEvents,
} from "@weir/events";
