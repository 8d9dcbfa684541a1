import { validateHeaderName, validateHeaderValue } from "node:http";
import { z } from "zod";
import { digest } from "../digest.ts";
import { resultType } from "../http/schemas/results.ts";
import { ServiceOptionsError, type WebhookOptions } from "../options.ts";
import type { ResultFilter } from "../results/filter.ts";

const STANDARD_SECRET = "whsec_";

export interface WebhookTarget {
  name: string;
  url: URL;
  key: Buffer;
  filter: ResultFilter;
  batchSize: number;
  headers: Readonly<Record<string, string>>;
}

const webhook = z.strictObject({
  url: z
    .string()
    .refine((url) => /^https?:\/\//i.test(url) && URL.canParse(url), "Expected an http or https URL"),
  secret: z
    .string("Every webhook needs a secret to sign with: set --webhook-secret")
    .refine((secret) => keyOf(secret).length > 0, "Expected a secret that is not empty"),
  name: z
    .string()
    .regex(/^[\w.:-]{1,100}$/, "Expected up to 100 letters, digits, dots and hyphens")
    .optional(),
  rules: z.array(z.string()).min(1).optional(),
  types: z.array(resultType).min(1).optional(),
  batchSize: z.int().min(1).max(10_000).default(100),
  headers: z.record(z.string(), z.string()).refine(areHeaders, "Expected HTTP headers").default({}),
});

/** No message here quotes a value: a URL often holds a token. */
export function webhookTargets(options: readonly WebhookOptions[]): WebhookTarget[] {
  const targets = options.map((given, index): WebhookTarget => {
    const { data, error } = webhook.safeParse(given);
    if (error) {
      const faults = error.issues.map(({ path, message }) => [...path, message].join(": "));
      throw new ServiceOptionsError(`Webhook ${index + 1} is wrong. ${faults.join("; ")}.`);
    }
    const { secret, rules, types, batchSize, headers } = data;
    const url = new URL(data.url);
    const name = data.name ?? `${url.hostname.slice(0, 90)}-${digest(url.href).slice(0, 8)}`;
    return { name, url, key: keyOf(secret), filter: { rule: rules, type: types }, batchSize, headers };
  });
  const repeated = targets.find(
    ({ name }, index) => targets.findIndex((other) => other.name === name) < index,
  );
  if (repeated)
    throw new ServiceOptionsError(`Two webhooks are called ${repeated.name}. Give each a name of its own.`);
  return targets;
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
