/**
 * Tells whether a value has a shape, by a test that is derived once from it. Most documents are faultless, and this
 * spares them a path for each value. `shape.ts` finds the words for those that are not.
 */
import { neededOf, resolve } from "../format/format.ts";
import type { Shape } from "../format/shape.ts";
import { isObject, type JsonObject } from "../json.ts";
import { CHOICES } from "./advice.ts";

type Test = (value: unknown) => boolean;

const tests = new Map<Shape, Test>();

export function testOf(shape: Shape): Test {
  let test = tests.get(shape);
  if (!test) {
    test = derive(resolve(shape));
    tests.set(shape, test);
  }
  return test;
}

function derive(shape: Shape): Test {
  if (shape.anyOf) return unionTest(shape.anyOf, shape);
  switch (shape.type) {
    case "object":
      return shape.properties
        ? objectTest(shape, shape.properties)
        : recordTest(shape.additionalProperties as Shape);
    case "array":
      return arrayTest(testOf(shape.items as Shape), shape.minItems ?? 0);
    case "string":
      return textTest(shape);
    case "number":
    case "integer":
      return numberTest(shape);
    case "boolean":
      return (value) => typeof value === "boolean";
    default:
      return () => true;
  }
}

function textTest({ enum: words, minLength = 0, pattern }: Shape): Test {
  if (words) return (value) => words.includes(value as string);
  const form = pattern === undefined ? undefined : new RegExp(pattern, "u");
  return (value) => typeof value === "string" && value.length >= minLength && (form?.test(value) ?? true);
}

function numberTest({
  type,
  minimum = -Infinity,
  exclusiveMinimum = -Infinity,
  maximum = Infinity,
}: Shape): Test {
  const hasType = type === "integer" ? Number.isInteger : Number.isFinite;
  return (value) =>
    typeof value === "number" &&
    hasType(value) &&
    value >= minimum &&
    value > exclusiveMinimum &&
    value <= maximum;
}

/** The tests of properties are derived on demand, since shapes hold themselves and most properties are rare. */
function objectTest(shape: Shape, shapes: Record<string, Shape>): Test {
  const { required = [] } = shape;
  const needed = neededOf(shape);
  const properties = new Map<string, Test>();
  return (value) => {
    if (!isObject(value)) return false;
    for (const key in value) {
      let test = properties.get(key);
      if (!test) {
        if (!Object.hasOwn(shapes, key)) return false;
        test = testOf(shapes[key] as Shape);
        properties.set(key, test);
      }
      if (value[key] !== undefined && !test(value[key])) return false;
    }
    for (let at = 0; at < required.length; at++)
      if (value[required[at] as string] === undefined) return false;
    return needed === undefined || needed.some((key) => value[key] !== undefined);
  };
}

/** False of an instance of a class. A plain object from another realm, such as a frame, has another `Object`. */
export function isPlain(value: unknown): value is JsonObject {
  if (!isObject(value)) return false;
  const maker: unknown = value.constructor;
  return (
    maker === Object || typeof maker !== "function" || Object.hasOwn(maker.prototype ?? {}, "isPrototypeOf")
  );
}

function recordTest(member: Shape): Test {
  if (Object.keys(member).length === 0) return isPlain;
  const test = testOf(member);
  return (value) => {
    if (!isPlain(value)) return false;
    for (const key in value) if (!test(value[key])) return false;
    return true;
  };
}

/** Not `every`, which passes over holes. */
function arrayTest(test: Test, fewest: number): Test {
  return (value) => {
    if (!Array.isArray(value)) return false;
    for (let at = 0; at < value.length; at++) if (!test(value[at])) return false;
    return value.length >= fewest;
  };
}

function unionTest(branches: readonly Shape[], { wording }: Shape): Test {
  const choose = wording?.choose && CHOICES[wording.choose];
  let options: Test[] | undefined;
  return (value) => {
    if (choose && isObject(value)) {
      const meant = choose(value);
      return meant !== undefined && !("fix" in meant) && testOf(meant)(value);
    }
    options ??= branches.map(testOf);
    for (let at = 0; at < options.length; at++) if ((options[at] as Test)(value)) return true;
    return false;
  };
}
