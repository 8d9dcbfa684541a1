export {
  type LoadedRules,
  type LoadOptions,
  loadEventSchema,
  loadFunctions,
  loadRuleFiles,
} from "@weir/authoring/node";
export * from "./authoring-browser.ts";
