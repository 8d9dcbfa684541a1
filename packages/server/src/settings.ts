import { createEngine, type Limits } from "@weir/engine";
import { DEFAULT_READ_LIMITS } from "@weir/events";
import { type Duration, parseDuration } from "@weir/rule-schema";
import { DEFAULT_OUTPUT_BYTES } from "@weir/runtime";
import { DEFAULT_DATABASE } from "@weir/store";
import { accessSettings } from "./http/access-settings.ts";
import { reasonOf } from "./log.ts";
import { type ServiceOptions, ServiceOptionsError } from "./options.ts";
import { webhookTargets } from "./webhooks/targets.ts";

const ENGINE_OPTIONS = ["timeField", "timeUnit", "timeFormat", "timeZone", "timeYear", "tieBreaker"] as const;

/** What shapes results, as plain JSON. Each checkpoint holds those that its log was written under. */
export type EngineSettings = Pick<ServiceOptions, (typeof ENGINE_OPTIONS)[number]> & {
  lateness?: number;
  limits?: Partial<Limits>;
};

export type Settings = ReturnType<typeof resolveSettings>;

/** Checks the options and fills in the defaults. Durations become milliseconds. */
export function resolveSettings(options: ServiceOptions) {
  const { db = DEFAULT_DATABASE, name = "default", processingTime = false } = options;
  // The name becomes part of a file's name, also where letter case does not count.
  if (!/^[a-z\d][a-z\d._-]{0,63}$/.test(name)) {
    throw new ServiceOptionsError(
      "A service's name has up to 64 lower-case letters, digits, dots and hyphens.",
    );
  }
  const engine = engineSettings(options);
  return {
    db,
    stateDb: options.stateDb ?? db,
    name,
    standby: options.standby ?? false,
    port: wholeNumber("port", options.port ?? 8080, 0, 65_535),
    access: accessSettings(options),
    engine,
    processingTime,
    functions: options.functions,
    readLimits: { ...DEFAULT_READ_LIMITS, ...options.limits },
    idleTimeout: idleTimeoutOf(options),
    outputBytes: wholeNumber("outputBytes", options.outputBytes ?? DEFAULT_OUTPUT_BYTES, 1, 2 ** 40),
    maxAhead: milliseconds("maxAhead", options.maxAhead ?? "5m"),
    catchUp: milliseconds("catchUp", options.catchUp ?? "10s"),
    retention: milliseconds("retention", options.retention ?? "7d"),
    retentionSize: wholeNumber("retentionSize", options.retentionSize ?? 2 ** 30, 1, Number.MAX_SAFE_INTEGER),
    keyRetention: milliseconds("keyRetention", options.keyRetention ?? "1d"),
    checkpointInterval: milliseconds("checkpointInterval", options.checkpointInterval ?? "1m"),
    maxBodySize: wholeNumber("maxBodySize", options.maxBodySize ?? 10 * 2 ** 20, 1, 2 ** 28),
    webhooks: webhookTargets(options.webhooks ?? []),
  };
}

function engineSettings(options: ServiceOptions): EngineSettings {
  const settings: EngineSettings = Object.fromEntries(ENGINE_OPTIONS.map((name) => [name, options[name]]));
  // Events that are stamped on arrival are never out of order.
  if (options.lateness !== undefined && !options.processingTime) {
    settings.lateness = milliseconds("lateness", options.lateness);
  }
  const limits = Object.entries(options.limits ?? {}).filter(
    ([name]) => !Object.hasOwn(DEFAULT_READ_LIMITS, name),
  );
  if (limits.length > 0) settings.limits = Object.fromEntries(limits);
  try {
    createEngine({ ...settings, functions: options.functions });
  } catch (error) {
    throw new ServiceOptionsError(reasonOf(error));
  }
  return JSON.parse(JSON.stringify(settings));
}

/** Undefined where the timeout follows the senders. */
function idleTimeoutOf({ idleTimeout }: ServiceOptions): number | undefined {
  if (idleTimeout === undefined || idleTimeout === Number.POSITIVE_INFINITY) return idleTimeout;
  return milliseconds("idleTimeout", idleTimeout);
}

function milliseconds(option: string, value: Duration): number {
  const parsed = parseDuration(value);
  if (parsed !== undefined) return parsed;
  throw new ServiceOptionsError(`${option} must be a duration such as 500ms, 30s or 1h30m.`);
}

function wholeNumber(option: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new ServiceOptionsError(`${option} must be a whole number from ${min} to ${max}.`);
}
