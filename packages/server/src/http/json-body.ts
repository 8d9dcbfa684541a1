import { parseJson } from "@weir/events";
import type { z } from "zod";
import { type BodyText, NOT_UTF8 } from "../ingest/body-text.ts";
import { reasonOf } from "../log.ts";
import { badRequest, unsupportedEncoding } from "../refusal.ts";
import { checked } from "./route.ts";

export function jsonBody<Value>(schema: z.ZodType<Value>, { text, damaged }: BodyText): Value {
  if (damaged) throw unsupportedEncoding(`The body ${NOT_UTF8}`);
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (error) {
    throw badRequest(`The body is not JSON: ${reasonOf(error)}`);
  }
  return checked(schema, value, "body");
}
