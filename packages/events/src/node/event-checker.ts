import { createRequire } from "node:module";
import type { ErrorObject, Options } from "ajv";
import { quoted } from "../event-file-error.ts";

/**
 * Says what is wrong with an event, or gives undefined. In a row of a table, 10115 may be meant as text
 * and "1.10" as a number, so there a value passes if it can be read as the type that the schema asks for.
 */
export type EventChecker = (event: unknown, isRow?: boolean) => string | undefined;

/** Many published patterns, such as `\-` outside a class, are valid only without the `u` flag. */
function regExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}

// Users' schemas carry keywords of other tools. Only an event's own properties count.
const OPTIONS: Options = {
  strict: false,
  ownProperties: true,
  logger: false,
  verbose: true,
  code: { regExp: Object.assign(regExp, { code: "new RegExp" }) },
};

/** Checks events against a JSON Schema of draft 6, 7, 2019-09 or 2020-12. Throws if the schema is faulty. */
export function createEventChecker(jsonSchema: unknown): EventChecker {
  if (typeof jsonSchema !== "object" || jsonSchema === null || Array.isArray(jsonSchema)) {
    throw new Error("An event schema must be a JSON object.");
  }
  // With `$async`, ajv would answer with a promise, which reads as "valid".
  const { $schema, $async: _, ...schema } = jsonSchema as Record<string, unknown>;
  const exact = compile(schema, String($schema), OPTIONS);
  let lenient: typeof exact | undefined;
  return (event, isRow) => {
    if (exact(event)) return undefined;
    if (isRow) lenient ??= compile(schema, String($schema), { ...OPTIONS, coerceTypes: true });
    const validate = (isRow && lenient) || exact;
    // On a copy, since coercion writes.
    if (isRow && validate(structuredClone(event))) return undefined;
    // The last is the outermost, such as the `anyOf` around the branches that failed.
    return `The event does not fit the schema: ${describe(validate.errors?.at(-1) as ErrorObject)}.`;
  };
}

function compile(schema: Record<string, unknown>, draft: string, options: Options) {
  // Loaded on first use, since ajv takes longer to load than a short run takes in all.
  const require = createRequire(import.meta.url);
  const tuplesAsItems = !draft.includes("2020-12") && !JSON.stringify(schema).includes('"prefixItems"');
  const { default: Ajv }: typeof import("ajv") = require(
    tuplesAsItems ? "ajv/dist/2019.js" : "ajv/dist/2020.js",
  );
  const { default: addFormats }: typeof import("ajv-formats") = require("ajv-formats");
  // Draft 4 has `id` for `$id`, and ajv would refuse it.
  const ajv = addFormats(new Ajv(options)).removeKeyword("id");
  try {
    return ajv.compile(schema);
  } catch (error) {
    // Of the errors of a union's branches, the deepest is the nearest to the fault.
    const [deepest] = (ajv.errors ?? []).toSorted((a, b) => b.instancePath.length - a.instancePath.length);
    throw new Error(
      `The event schema is not valid: ${deepest ? describe(deepest) : (error as Error).message}.`,
    );
  }
}

function describe({ instancePath, keyword, message, params, data }: ErrorObject): string {
  const subject = instancePath === "" ? "it" : instancePath.slice(1).replaceAll("/", ".");
  if (keyword === "additionalProperties")
    return `${subject} must not have ${quoted(params.additionalProperty)}`;
  const demand = keyword === "enum" ? `must be one of ${quoted(params.allowedValues)}` : message;
  return typeof data === "object" && data !== null
    ? `${subject} ${demand}`
    : `${subject} ${demand}, but is ${quoted(data)}`;
}
