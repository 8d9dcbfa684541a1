/** The diagnostics about conditions. A code never changes its meaning. */
export const CONDITION_CODES = {
  "expression-syntax": "An expression cannot be read.",
  "expression-too-deep": "An expression is nested beyond the limit.",
  "look-alike-character":
    "A curly quote, full-width operator or invisible character stands in an expression.",
  "unknown-operator": "An operator of another language, such as = for ==.",
  "missing-operator": "Two parts of an expression have nothing between them.",
  "invalid-number": "A value starts like a number and is none.",
  "invalid-chain": "Comparisons are chained in a way that has no clear meaning.",
  "ambiguous-word": "A bare word could be text or a field.",
  "bare-word-is-field": "A bare word is read as text, though a field has that name.",
  "bare-word-like-literal": "A bare word such as TRUE or None is read as text.",
  "suspect-escape": "Text in quotes looks like a path, and a backslash in it starts an escape (a warning).",
  "unknown-function": "A function is neither built in nor registered.",
  "wrong-argument-count": "A function has too few or too many arguments.",
  "invalid-argument": "A function cannot use the argument that it is given.",
  "invalid-operand": "An operator is never true of the value that it is given.",
  "unknown-step-reference": "A reference names no step or window of the rule.",
  "later-step-reference": "A reference names a step or window that cannot be read at that point.",
  "invalid-regex": "The pattern of `matches` is not a regular expression that runs in linear time.",
  "regex-too-large": "The pattern of `matches` is beyond the size limit.",
} as const;

export type ConditionCode = keyof typeof CONDITION_CODES;
