import { onTestFinished } from "vitest";
import { spawnService } from "./service-process.mjs";
import { scratch } from "./weir.ts";

export { eventually } from "./service-process.mjs";

/**
 * Starts a real `weir serve` on a free port, and kills it when the test ends. Unless `args` or
 * `options.cwd` say otherwise, its database is new. See `spawnService` for what it returns.
 */
export async function startService(args = [], options = {}) {
  const service = await spawnService(args, { ...options, cwd: options.cwd ?? scratch() });
  onTestFinished(() => service.kill());
  return service;
}
