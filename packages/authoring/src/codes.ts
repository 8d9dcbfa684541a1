/** Every code that reading files, lint and the event schema give, with a summary. */
export const AUTHORING_CODES = {
  "no-rules": "A path or glob finds no rule.",
  "unreadable-file": "A file cannot be read.",
  "file-too-large": "A file is larger than the limit.",
  "invalid-json": "A file is not JSON, even with comments and trailing commas.",
  "json-too-deep": "A file's JSON is nested more deeply than the limit.",
  "duplicate-property": "An object has the same property twice.",

  "unknown-field": "A rule reads a field that its events do not have.",
  "field-type-mismatch": "A field is compared or used in a way that its type can never satisfy.",
  "value-not-in-enum": "A field is compared with a value outside its enum.",

  "never-true": "A condition, or a part of one, is never true.",
  "always-true": "A condition, or a part of one, is always true.",
  "decomposed-text": "Text has its accents as separate characters, unlike typed text.",
  "bare-alternative": "A value after `or` stands alone, and is not compared with anything.",
  "latest-value-only": "A step's or window's field is used as a list, but is only its latest value.",
  "expression-as-field": "An expression stands where it is taken as the name of a field.",
  "duration-without-unit": "A duration is a bare number of milliseconds that looks like seconds.",
  "duration-below-millisecond": "A duration is not a whole number of milliseconds.",
  "unbounded-state": "A partial match can wait forever, for want of a time limit.",
  "held-forever": "A finished match can be held forever, for want of a time limit.",
  "explosive-pattern": "A few events can make a great many partial matches.",
  "repeated-alerts": "A loop reports one burst of events many times.",
  "loop-is-window": "A loop sums up recent events, which a window does sooner and without false alerts.",
  "unused-window": "Nothing reads a window.",
  "unread-matches": "A rule reports nothing, and no rule reads its matches.",
} as const;
