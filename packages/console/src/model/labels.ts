/** What the form calls each property. Warnings and descriptions of a change use the same words. */

export const RULE_LABELS = {
  id: "Rule name",
  description: "Description",
  keyBy: "For each",
  within: "Time window",
  filter: "See only events where",
  from: "Reads",
  typeField: "Field of the event type",
  enabled: "Enabled",
  windows: "Windows",
  pattern: "Steps",
  afterMatch: "After a match",
  select: "Values to report",
  having: "Report only if",
  suppress: "Then stay silent for",
  timeouts: "Also report partial matches that run out of time",
  report: "Send its matches to results and webhooks",
  tests: "Tests",
  condition: "Condition",
};

export const RECOVERY_LABEL = "Stay silent until";

export const STEP_LABELS = {
  name: "Step name",
  contiguity: "Comes",
  times: "How often",
  repeat: "Between repeats",
  greedy: "Take as many as come, and report no shorter match",
  where: "Where",
  subtype: "Event type",
  within: "Comes within",
  gap: "Longest gap",
  until: "Repeat until",
  optional: "A match may skip this step",
};

/** What a NOT step's `within` is called. */
export const ABSENCE_LABEL = "Stays away for";

export const COMPOSITE_LABELS = {
  group: "Group of steps",
  anyOrder: "Steps in any order",
  anyOf: "One of several steps",
};

export const WINDOW_LABELS = {
  within: "Holds the last",
  last: "At most so many events",
  where: "Takes only events where",
  keyBy: "One window",
  excludeCurrent: "Leave out the event that is being tested",
};

export const TEST_LABELS = {
  fieldName: "Field",
  fieldType: "Type",
  operation: "Comparison",
  values: "Value",
  ignoreCase: "Ignore capitals",
};

/** The first of each is the default. */
export const CHOICES = {
  afterMatch: {
    noSkip: "Report overlapping matches too",
    skipPastLastEvent: "Start afresh after its last event",
    skipToNext: "Start afresh after its first event",
    skipToFirst: "Start afresh at the first event of a step",
    skipToLast: "Start afresh at the last event of a step",
  },
  contiguity: {
    followedBy: "Later on",
    next: "As the very next event",
    followedByAny: "Later on, every one",
    notFollowedBy: "Must not happen",
    notNext: "Must not be the next event",
  },
  repeat: {
    relaxed: "Other events may come",
    consecutive: "Nothing may come",
    allowCombinations: "Try every combination",
  },
};

export const labelIn = (labels: Record<string, string>, name: unknown): string | undefined =>
  typeof name === "string" && Object.hasOwn(labels, name) ? labels[name] : undefined;

/** The settings by which a sample is read. */
export const READING_LABELS = {
  timeField: "Time field",
  timeParts: "Fields that make up the time",
  timeFormat: "Format of a text",
  timeUnit: "Unit of a number",
  timeZone: "Time zone",
  timeYear: "Year, where times have none",
  dateOrder: "Date order",
  lateness: "Allowed lateness",
  tieBreaker: "Equal times go by",
  format: "Kind of file",
  encoding: "Encoding",
  delimiter: "Delimiter",
  decimalSeparator: "Decimal separator",
  columns: "Column names, if it has none",
  skipLines: "Lines to skip at the start",
  eventsPath: "Path to the events in JSON",
  linePattern: "Pattern of a line",
};
