export { IMPORT_CODES } from "./codes.ts";
export { type ImportedRules, type ImportOptions, importRules } from "./import-rules.ts";
export { importRuleText } from "./import-text.ts";
