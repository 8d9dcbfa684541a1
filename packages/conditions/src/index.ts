export type { Accumulators, Fold, Running, Sliding } from "./aggregates/contract.ts";
export {
  type CheckedRule,
  checkRule,
  parseExpression,
  type ValidateOptions,
  type Validation,
  validateRule,
} from "./check-rule.ts";
export { checkDocumentSet, sharedReads } from "./check-set.ts";
export { CONDITION_CODES } from "./codes.ts";
export { type CompileOptions, compileCondition, compileValue, createAggregate } from "./compile/compiler.ts";
export { explainFailure } from "./explain.ts";
export type * from "./expression.ts";
export { FUNCTION_NAMES } from "./functions/catalogue.ts";
export { type AddressRange, parseAddress, rangeOf as addressRange } from "./functions/cidr.ts";
export { compileWildcard, wildcardPieces } from "./functions/wildcard.ts";
export { keyExpression, keyReader } from "./keys.ts";
export { comparison, isBuiltInCall, join, literal, perItemArgument, sharedIdOf } from "./normalise.ts";
export { printExpression } from "./print.ts";
export {
  callsHost,
  type Reference,
  referencesOf,
  renameReferences,
  type SharedId,
  sharedIdsRead,
} from "./references.ts";
export { type CheckOptions, type Position, spanOf } from "./resolve/site.ts";
export type * from "./scope.ts";
export { Shared } from "./shared/shared.ts";
export { ValueList } from "./shared/value-list.ts";
export { createTimeReader, type TimeOptions } from "./time/reader.ts";
export { conditionToExpression, conditionToTree } from "./tree/convert.ts";
export { equals, order } from "./values/compare.ts";
export { canonicalJson, keyText } from "./values/key.ts";
export { toNumber } from "./values/number.ts";
export {
  type FieldPath,
  fieldReader,
  intern,
  parsePlainPath,
  plainPathReader,
  readPath,
} from "./values/path.ts";
export {
  children,
  fieldsRead,
  forEachFieldRead,
  mapChildren,
  needsTime,
  readsTaken,
  someNode,
} from "./walk.ts";
