import * as z from "zod/mini";
import { DURATION_TEXT, POSITIVE_DURATION_TEXT } from "../duration.ts";
import type { Wording } from "../format/shape.ts";
import { listOf } from "../json.ts";
import { MAX_ID_LENGTH } from "../vocabulary.ts";
import { defined, worded } from "./annotations.ts";

// With the `u` flag, the range of surrogates matches only those that stand alone.
const ID = new RegExp(String.raw`^[^\u0000-\u001f\u007f-\u009f\ud800-\udfff]{1,${MAX_ID_LENGTH}}$`, "u");

export const ruleId = (fix?: Wording["fix"]): z.ZodMiniString<string> =>
  worded(z.string().check(z.regex(ID)), {
    expected: `text of 1 to ${MAX_ID_LENGTH} characters, with no control character or lone surrogate`,
    example: '"unpaid-orders"',
    code: "invalid-id",
    ofOtherType: "one id, as text",
    fix,
  });

export const stepName = (): z.ZodMiniString<string> =>
  worded(z.string().check(z.regex(/^[^:]+$/)), {
    expected: 'a name that is not empty and has no ":"',
    example: '"login"',
    code: "invalid-step-name",
    fix: "stepName",
  });

export const text = (expected: string, example: string): z.ZodMiniString<string> =>
  worded(z.string().check(z.minLength(1)), { expected, example });

export const fieldPath = (): z.ZodMiniString<string> => text("a field's name or path", '"user.id"');

export const wholeNumber = (least: number): z.ZodMiniNumberFormat =>
  worded(z.int().check(z.gte(least)), { expected: `a whole number of ${least} or more`, example: "2" });

export const flag = worded(z.boolean(), { expected: "true or false", example: "true" });

export const anyText = worded(z.string(), { expected: "text" });

export const anyObject = worded(z.record(z.string(), z.unknown()), { expected: "an object" });

export function oneOf<const Values extends readonly string[]>(
  values: Values,
  synonyms?: Wording["synonyms"],
): z.ZodMiniEnum<z.core.util.ToEnum<Values[number]>> {
  return worded(z.enum(values), { expected: listOf(values), example: JSON.stringify(values[0]), synonyms });
}

export const duration = defined(
  "Duration",
  'Milliseconds, text such as "500ms", "30s", "1h30m" or "2d", or ISO 8601 ("PT10M"). Above zero.',
  worded(z.union([z.number().check(z.gt(0)), z.string().check(z.regex(POSITIVE_DURATION_TEXT))]), {
    expected: "a duration above zero",
    code: "invalid-duration",
    fix: "duration",
  }),
);

export const durationOrZero = worded(
  z.union([z.number().check(z.gte(0)), z.string().check(z.regex(DURATION_TEXT))]),
  { expected: "a duration", code: "invalid-duration", fix: "duration" },
);

/** Milliseconds, text such as `"30s"` or `"1h30m"`, or ISO 8601 (`"PT10M"`). */
export type Duration = z.infer<typeof duration>;
