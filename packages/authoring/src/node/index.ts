export { renderDiagnostics } from "../report/text.ts";
export { findRuleFiles, isRuleFileName } from "./find-files.ts";
export { loadEventSchema } from "./load-event-schema.ts";
export { loadFunctions } from "./load-functions.ts";
export { type LoadedRules, type LoadOptions, loadRuleFiles } from "./load-rule-files.ts";
export { causeOf, readText } from "./read-text.ts";
