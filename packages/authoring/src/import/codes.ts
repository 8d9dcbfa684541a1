/** The diagnostics of `weir import`. Their paths lead into the source, not into the converted rule. */
export const IMPORT_CODES = {
  "import-unknown-format": "The source is neither a dynamic Flink CEP graph nor a json-rules-engine rule.",
  "import-invalid-source": "The source breaks the rules of its own format.",
  "import-unsupported": "A part of the source, such as a Java class, cannot be converted.",
  "import-differs":
    "The converted rule may answer otherwise than its source, or a part of the source has no effect.",
} as const;

export type ImportCode = keyof typeof IMPORT_CODES;
