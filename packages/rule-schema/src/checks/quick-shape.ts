/**
 * Tells that a value has a schema's shape, by a test that is derived once from the schema's definition.
 * Most documents are faultless, and this spares them a zod parse for each leaf and a path for each value.
 * A "no" only sends the document to `shape.ts`, which has the last word.
 */
import * as z from "zod/mini";
import { type Schema, wordings } from "../document/annotations.ts";
import { isObject } from "../json.ts";

type Test = (value: unknown) => boolean;

export const definitionOf = (schema: Schema) => (schema as z.core.$ZodTypes)._zod.def;

/** Without the wrappers that only make a schema optional or recursive. */
export function unwrap(schema: Schema): Schema {
  const definition = definitionOf(schema);
  if (definition.type === "optional") return unwrap(definition.innerType);
  return definition.type === "lazy" ? unwrap((schema as z.core.$ZodLazy)._zod.innerType) : schema;
}

export function requiredKeys(shape: z.core.$ZodShape): string[] {
  return Object.keys(shape).filter((key) => definitionOf(shape[key] as Schema).type !== "optional");
}

const tests = new Map<Schema, Test>();

export function testOf(schema: Schema): Test {
  let test = tests.get(schema);
  if (!test) {
    test = derive(unwrap(schema));
    tests.set(schema, test);
  }
  return test;
}

function derive(schema: Schema): Test {
  const definition = definitionOf(schema);
  switch (definition.type) {
    case "unknown":
      return () => true;
    case "object":
      return objectTest(definition.shape, wordings.get(schema)?.needs);
    case "record":
      return recordTest(definition.valueType);
    case "array":
      return arrayTest(testOf(definition.element), z.safeParse(schema, []).success);
    case "union":
      return unionTest(definition.options, schema);
    case "enum": {
      const values = new Set<unknown>(Object.values(definition.entries));
      return (value) => values.has(value);
    }
    case "boolean":
      return withChecks(schema, (value) => typeof value === "boolean");
    case "string":
      if ("format" in definition) return zodTest(schema);
      return withChecks(schema, (value) => typeof value === "string");
    case "number":
      if (!("format" in definition)) return withChecks(schema, Number.isFinite);
      return definition.format === "safeint" ? withChecks(schema, Number.isSafeInteger) : zodTest(schema);
    default:
      return zodTest(schema);
  }
}

function zodTest(schema: Schema): Test {
  return (value) => z.safeParse(schema, value).success;
}

function withChecks(schema: Schema, hasType: Test): Test {
  let test = hasType;
  for (const check of definitionOf(schema).checks ?? []) {
    const [before, next] = [test, checkTest(check as z.core.$ZodChecks) ?? zodTest(schema)];
    test = (value) => before(value) && next(value);
  }
  return test;
}

function checkTest({ _zod: { def } }: z.core.$ZodChecks): Test | undefined {
  if (def.check === "min_length" && def.minimum === 1) return (value) => value !== "";
  if (def.check === "greater_than") {
    const least = def.value as number;
    return def.inclusive ? (value) => (value as number) >= least : (value) => (value as number) > least;
  }
  const pattern = def.check === "string_format" && def.format === "regex" ? def.pattern : undefined;
  return pattern && ((value) => pattern.test(value as string));
}

/** The tests of properties are derived on demand, since schemas hold themselves and most properties are rare. */
function objectTest(shape: z.core.$ZodShape, needs: readonly string[] | undefined): Test {
  const required = requiredKeys(shape);
  const properties = new Map<string, Test>();
  return (value) => {
    if (!isObject(value)) return false;
    for (const key in value) {
      let test = properties.get(key);
      if (!test) {
        if (!Object.hasOwn(shape, key)) return false;
        test = testOf(shape[key] as Schema);
        properties.set(key, test);
      }
      if (value[key] !== undefined && !test(value[key])) return false;
    }
    for (let at = 0; at < required.length; at++)
      if (value[required[at] as string] === undefined) return false;
    return needs === undefined || needs.some((key) => value[key] !== undefined);
  };
}

function recordTest(member: Schema): Test {
  const isPlain = (value: unknown): value is Record<string, unknown> =>
    isObject(value) && (value.constructor === Object || z.core.util.isPlainObject(value));
  if (definitionOf(member).type === "unknown") return isPlain;
  const test = testOf(member);
  return (value) => {
    if (!isPlain(value)) return false;
    for (const key in value) if (!test(value[key])) return false;
    return true;
  };
}

/** Not `every`, which passes over holes. */
function arrayTest(test: Test, mayBeEmpty: boolean): Test {
  return (value) => {
    if (!Array.isArray(value)) return false;
    for (let at = 0; at < value.length; at++) if (!test(value[at])) return false;
    return mayBeEmpty || value.length > 0;
  };
}

function unionTest(branches: readonly Schema[], union: Schema): Test {
  const choose = wordings.get(union)?.choose;
  return (value) => {
    if (choose && isObject(value)) {
      const meant = choose(value);
      return meant !== undefined && !("fix" in meant) && testOf(meant)(value);
    }
    for (let at = 0; at < branches.length; at++) if (testOf(branches[at] as Schema)(value)) return true;
    return false;
  };
}
