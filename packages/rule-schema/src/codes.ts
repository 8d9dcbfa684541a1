/** Every code that the checks of a rule's shape and structure give, with a summary. */
export const DIAGNOSTIC_CODES = {
  "rule-too-large": "The rule is larger than the limit.",
  "too-many-steps": "The pattern, or an anyOrder, has more steps than the limit.",
  "too-many-windows": "The rule has more windows than the limit.",
  "list-too-large": "A shared list has more items or characters than the limit.",
  "nested-too-deeply": "Groups, a condition tree or data are nested more deeply than the limit.",
  "not-json": "The rule holds something that JSON cannot, such as a function or a circular reference.",

  "unknown-property": "A property has a name that the format does not know.",
  "misplaced-property": "A property stands where it has no meaning.",
  "missing-property": "A required property is absent.",
  "wrong-type": "A value is of the wrong JSON type.",
  "invalid-value": "A value is empty, out of range, or not one of those allowed.",
  "invalid-id": "An id is empty, too long, or holds a character that a database cannot store.",
  "invalid-step-name": "The name of a step or window is empty or holds a colon.",
  "invalid-duration": "A duration cannot be read, or is not above zero.",

  "duplicate-step-name": "Two steps or windows of a rule have the same name.",
  "unknown-step": "A name refers to no step of the rule.",
  "contiguity-on-first-step": "The first step of a pattern or group has a contiguity.",
  "within-on-first-step": "The first step of a pattern or group has a window.",
  "negation-first": "A NOT step is the first of its pattern or group.",
  "negation-optional": "A NOT step is optional.",
  "negation-repeated": "A NOT step is repeated.",
  "negation-of-group": "A group, an anyOrder or an anyOf is negated.",
  "negation-after-optional": "A NOT step stands directly after an optional step.",
  "within-on-negation": "A NOT step has a window, but is not a notFollowedBy that ends the pattern.",
  "negation-without-window":
    "The pattern can end with a notFollowedBy in force, and no window ends the wait.",
  "greedy-without-times": "A step that does not repeat is greedy.",
  "greedy-on-group": "A group is greedy.",
  "greedy-with-combinations": "A loop is greedy and allows combinations.",
  "greedy-fixed-count": "A loop with a fixed count is greedy (a warning).",
  "optional-after-greedy": "An optional step stands directly after a greedy one.",
  "needs-times": "A step has repeat, gap or until, but no times.",
  "max-below-min": "A loop's max is below its min.",
  "window-above-rule": "A step's within or gap is longer than the rule's within.",
  "group-all-optional": "Every step of a group is optional.",
  "invalid-alternative": "An anyOf has one member, or one that is optional, joined, negated or an anyOf.",

  "not-needs-one-member": "A tree's not has more than one member.",
  "operation-mismatch": "A tree's operation does not apply to its fieldType.",
  "values-mismatch": "A tree's values do not fit its fieldType or its operation.",

  "test-position-out-of-range": "A test expects an event at a position that its events do not have.",

  "duplicate-id": "Two rules, lists or conditions have the same id.",
  "unknown-from": "A rule reads from a rule that does not exist.",
  "from-cycle": "Rules read from each other in a circle.",
  "unknown-list": "A condition reads a shared list that does not exist.",
  "unknown-condition": "A condition reads a shared condition that does not exist.",
  "condition-cycle": "Shared conditions read each other in a circle.",
} as const;

export type DiagnosticCode = keyof typeof DIAGNOSTIC_CODES;
