/** Short ways to write the documents of the tests. */
import { checkDocument } from "../src/index.ts";

export const a = { name: "a" };
export const b = { name: "b" };
export const c = { name: "c" };
export const loop = { times: { min: 1 } };
export const not = { name: "no", contiguity: "notFollowedBy" };

export const ruleOf = (pattern, properties = {}) => ({ id: "r", pattern, ...properties });
export const ruleWhere = (where) => ruleOf([{ name: "a", where }]);

export const single = (fieldType, operation, values) => ({
  type: "single",
  detail: { fieldName: "x", fieldType, operation, values },
});

/** Each diagnostic as `code path`. */
export const faultsOf = (document, limits) =>
  checkDocument(document, limits).map(({ code, path }) => `${code} ${path}`.trim());

/** Each diagnostic as its author reads it. */
export const textsOf = (document) => checkDocument(document).map(({ message, fix }) => `${message} ${fix}`);
