import { z } from "zod";

/** A whole number in a query string. */
export function queryInteger(min: number, max: number) {
  return z
    .string()
    .regex(/^\d{1,15}$/, "Expected a whole number")
    .transform(Number)
    .pipe(z.number().min(min).max(max));
}

/** `?drain` alone means true. */
export const queryFlag = z.enum(["true", "false", ""]).transform((text) => text !== "false");

/** A parameter that may be given several times. */
export function queryList<Item extends z.ZodType<string, string>>(item: Item) {
  return z.union([item, z.array(item)]).transform((value) => (Array.isArray(value) ? value : [value]));
}

export const diagnostic = z
  .looseObject({
    severity: z.enum(["error", "warning"]),
    code: z.string(),
    message: z.string(),
    path: z.string().describe("A JSON pointer into the rule."),
    fix: z.string().optional(),
  })
  .meta({ id: "Diagnostic" });

export const problem = z
  .looseObject({
    code: z.string().describe("Stable, for programs."),
    message: z.string().describe("For people."),
    diagnostics: z.array(diagnostic).optional(),
  })
  .meta({ id: "Problem" });

export const cursor = z
  .string()
  .regex(/^\d{1,15}$/, "Expected a cursor that this service gave")
  .describe("A place in the results.");
