export {
  type CheckedRule,
  checkRule,
  parseExpression,
  type ValidateOptions,
  type Validation,
  validateRule,
} from "./check-rule.ts";
export { CONDITION_CODES } from "./codes.ts";
export { type CompileOptions, compileCondition, compileValue } from "./compile/compiler.ts";
export { explainFailure } from "./explain.ts";
export type * from "./expression.ts";
export { FUNCTION_NAMES } from "./functions/catalogue.ts";
export { type AddressRange, parseAddress, rangeOf as addressRange } from "./functions/cidr.ts";
export { comparison, join, literal } from "./normalise.ts";
export { printExpression } from "./print.ts";
export { type CheckOptions, type Position, spanOf } from "./resolve/site.ts";
export type * from "./scope.ts";
export { createTimeReader, type TimeOptions } from "./time/reader.ts";
export { conditionToExpression, conditionToTree } from "./tree/convert.ts";
export { equals, order } from "./values/compare.ts";
export { keyText } from "./values/key.ts";
export { toNumber } from "./values/number.ts";
export {
  type FieldPath,
  fieldReader,
  intern,
  parsePlainPath,
  plainPathReader,
  readPath,
} from "./values/path.ts";
export { children, fieldsRead, forEachFieldRead, needsTime, readsTaken } from "./walk.ts";
