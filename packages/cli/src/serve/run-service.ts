import { readFileSync } from "node:fs";
import { parseRuleText } from "@weir/authoring";
import { decodeText, terminalSafe } from "@weir/events";
import {
  type LogEntry,
  type LogLevel,
  type ServiceOptions,
  ServiceOptionsError,
  startService,
  type WebhookOptions,
} from "@weir/server";
import { UsageError } from "../failure.ts";
import type { LimitFlags } from "../flags/limits.ts";
import { functionsFrom, type RuleFlags } from "../flags/rules.ts";
import { engineOptionsFrom, type TimeFlags } from "../flags/time.ts";

const LEVELS: readonly LogLevel[] = ["debug", "info", "warn", "error"];

export type ServeFlags = Omit<ServiceOptions, keyof TimeFlags | "functions" | "webhooks"> &
  TimeFlags &
  LimitFlags &
  RuleFlags & {
    allowHost?: string[];
    allowOrigin?: string[];
    webhook?: string[];
    webhookSecret?: string;
    webhookPreviousSecret?: string;
    webhooks?: string;
    logLevel?: LogLevel;
    logFormat?: "text" | "json";
  };

/** Runs until SIGTERM or SIGINT. */
export async function runService(flags: ServeFlags): Promise<void> {
  const stopRequested = new Promise<void>((resolve) => {
    // With the listeners gone, a second signal ends the process at once, which loses nothing either.
    const stop = () => {
      process.off("SIGTERM", stop).off("SIGINT", stop);
      resolve();
    };
    process.on("SIGTERM", stop).on("SIGINT", stop);
  });
  const service = await startService({
    ...flags,
    ...engineOptionsFrom(flags),
    limits: flags.limit,
    allowHosts: flags.allowHost,
    allowOrigins: flags.allowOrigin,
    webhooks: webhooksFrom(flags),
    functions: await functionsFrom(flags),
    log: logWriter(flags),
  }).catch((error) => {
    throw error instanceof ServiceOptionsError ? new UsageError(error.message) : error;
  });
  await stopRequested;
  await service.close();
  // A timer or socket of the host's functions must not keep a stopped service alive.
  setTimeout(() => process.exit(), 1000).unref();
}

/** The service checks their shape. */
function webhooksFrom(flags: ServeFlags): WebhookOptions[] {
  const {
    webhook = [],
    webhooks: file,
    webhookSecret: secret,
    webhookPreviousSecret: previousSecret,
  } = flags;
  const listed = [...(file === undefined ? [] : readWebhooks(file)), ...webhook.map((url) => ({ url }))];
  return listed.map(
    (entry) => ("secret" in entry ? entry : { secret, previousSecret, ...entry }) as WebhookOptions,
  );
}

function readWebhooks(file: string): object[] {
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (error) {
    throw new UsageError(`The webhooks in ${file} cannot be read: ${(error as Error).message}`);
  }
  // Like a rule file, it holds one object or an array, and may have comments.
  const { rules, diagnostics } = parseRuleText(text);
  const [fault] = diagnostics;
  // The parser's own message may quote the text, and that holds secrets.
  if (fault) throw new UsageError(`${file}:${fault.line}:${fault.column}: this is not valid JSON.`);
  return rules.map(({ document }) => Object(document));
}

function logWriter({ logLevel = "info", logFormat }: ServeFlags): (entry: LogEntry) => void {
  const asText = (logFormat ?? (process.stdout.isTTY ? "text" : "json")) === "text";
  // A closed pipe or a full disk under the log must not stop the service.
  process.stdout.on("error", () => {});
  return (entry) => {
    if (LEVELS.indexOf(entry.level) < LEVELS.indexOf(logLevel)) return;
    process.stdout.write(`${asText ? readable(entry) : JSON.stringify(entry)}\n`);
  };
}

function readable({ time, level, message, url: _, ...fields }: LogEntry): string {
  const details = Object.entries(fields).map(([name, value]) => ` ${name}=${JSON.stringify(value)}`);
  const lines = `${time} ${level.padEnd(5)} ${message}${details.join("")}`.split("\n");
  return lines.map((line) => terminalSafe(line)).join("\n  ");
}
