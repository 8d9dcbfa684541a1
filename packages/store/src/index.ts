export { InvalidRulesError } from "@weir/rule-schema";
export type * from "./contract.ts";
export { asciiJson } from "./database/ascii-json.ts";
export type { ColumnTypes } from "./database/column-types.ts";
export type { Database, DatabaseOptions } from "./database/connect.ts";
export { BadUrlError, DatabaseError, NewerDatabaseError } from "./database/errors.ts";
export { DEFAULT_DATABASE, type Dialect, locate } from "./database/location.ts";
export type { Migration } from "./database/migrate.ts";
export { type Difference, differences } from "./differences.ts";
export {
  FailedTestsError,
  RuleInUseError,
  RuleNotFoundError,
  VersionConflictError,
  WrongKindError,
} from "./errors.ts";
export { connect, openStore, openStoreOn } from "./open.ts";
export { STORE_DIAGNOSTIC_CODES } from "./rules/judge.ts";
export { type AttachOptions, attachRules } from "./watch/attach.ts";
export type * from "./watch/contract.ts";
export { type FolderWatchOptions, watchFolder } from "./watch/folder.ts";
