export { EventFileError } from "./event-file-error.ts";
export { IdleClock } from "./idle-clock.ts";
export { parseJson } from "./json/parse-json.ts";
export { DEFAULT_READ_LIMITS, type ReadLimits } from "./limits.ts";
export type { DateOrder, DecimalSeparator, InputFormat, ReadOptions } from "./read-options.ts";
export type { EventBatches, EventRecord, ReadError, ReadEvent } from "./records.ts";
export { decodeText } from "./text/stream-decoder.ts";
export { terminalSafe } from "./text/terminal-safe.ts";
