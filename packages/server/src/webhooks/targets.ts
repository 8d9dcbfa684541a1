import { validateHeaderName, validateHeaderValue } from "node:http";
import { z } from "zod";
import { digest } from "../digest.ts";
import { resultType } from "../http/schemas/results.ts";
import { reasonOf } from "../log.ts";
import { ServiceOptionsError } from "../options.ts";
import type { ResultFilter } from "../results/filter.ts";
import type { WebhookOptions } from "./options.ts";
import { compileTemplate, ESCAPES, type Template } from "./template.ts";

const STANDARD_SECRET = "whsec_";
const SLACK_HOST = /^hooks\.slack(-gov)?\.com$/;

export interface WebhookTarget {
  name: string;
  url: URL;
  /** Each signs every request. */
  keys: Buffer[];
  filter: ResultFilter;
  batchSize: number;
  headers: Readonly<Record<string, string>>;
  template: Template | undefined;
}

const secret = (missing?: string) =>
  z.string(missing).refine((text) => keyOf(text).length > 0, "Expected a secret that is not empty");

const webhook = z
  .strictObject({
    url: z
      .string()
      .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), "Expected an http or https URL"),
    secret: secret("Every webhook needs a secret to sign with: set --webhook-secret"),
    previousSecret: secret().optional(),
    name: z
      .string()
      .regex(/^[\w.:-]{1,100}$/, "Expected up to 100 letters, digits, dots and hyphens")
      .optional(),
    rules: z.array(z.string()).min(1).optional(),
    types: z.array(resultType).min(1).optional(),
    batchSize: z.int().min(1).max(10_000).optional(),
    headers: z.record(z.string(), z.string()).refine(areHeaders, "Expected HTTP headers").default({}),
    template: z
      .custom<object>(
        (value) => typeof value === "object" && value !== null,
        "Expected an object or an array",
      )
      .optional(),
    escape: z.enum(["slack", "html", "none"]).optional(),
  })
  .refine(
    ({ template, batchSize = 1 }) => !template || batchSize === 1,
    "A template sends one result a request: leave out batchSize",
  )
  .refine((given) => given.template || !given.escape, "escape applies only to a template");

/** No message here quotes a URL or a secret: a URL often holds a token. */
export function webhookTargets(options: readonly WebhookOptions[]): WebhookTarget[] {
  const targets = options.map((given, index) => {
    try {
      return targetOf(given);
    } catch (error) {
      throw new ServiceOptionsError(
        `Webhook ${index + 1} is wrong. ${reasonOf(error).replace(/(?<!\?)$/, ".")}`,
      );
    }
  });
  const repeated = targets.find(
    ({ name }, index) => targets.findIndex((other) => other.name === name) < index,
  );
  if (repeated)
    throw new ServiceOptionsError(`Two webhooks are called ${repeated.name}. Give each a name of its own.`);
  return targets;
}

function targetOf(given: WebhookOptions): WebhookTarget {
  const { data, error } = webhook.safeParse(given);
  if (error)
    throw new Error(error.issues.map(({ path, message }) => [...path, message].join(": ")).join("; "));
  const url = new URL(data.url);
  const markup = data.escape ?? (SLACK_HOST.test(url.hostname) ? "slack" : "none");
  return {
    name: data.name ?? `${url.hostname.slice(0, 90)}-${digest(url.href).slice(0, 8)}`,
    url,
    keys: [data.secret, data.previousSecret].flatMap((text) => (text === undefined ? [] : [keyOf(text)])),
    filter: { rule: data.rules, type: data.types },
    batchSize: data.template ? 1 : (data.batchSize ?? 100),
    headers: data.headers,
    template: data.template && compileTemplate(data.template, ESCAPES[markup], ["template"]),
  };
}

function keyOf(secret: string): Buffer {
  return secret.startsWith(STANDARD_SECRET)
    ? Buffer.from(secret.slice(STANDARD_SECRET.length), "base64")
    : Buffer.from(secret);
}

function areHeaders(headers: Record<string, string>): boolean {
  try {
    for (const [name, value] of Object.entries(headers)) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
    return true;
  } catch {
    return false;
  }
}
