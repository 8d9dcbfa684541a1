import type { Command, Option } from "commander";
import { UsageError } from "../failure.ts";

/** In the environment, the values of a repeatable flag are separated by commas. */
const REPEATABLE = new Set(["allow-host", "allow-origin", "webhook", "time-field", "limit"]);

/**
 * Fills each flag that was not given from its `WEIR_…` variable. Commander's own way would take `false` and
 * the empty text, which deployment files are full of, for a switch that is on.
 */
export function readEnvironment(command: Command, environment: NodeJS.ProcessEnv): void {
  for (const option of command.options) {
    const variable = `WEIR_${option.name().toUpperCase().replaceAll("-", "_")}`;
    const text = environment[variable]?.trim();
    if (!text || command.getOptionValueSource(option.attributeName()) === "cli") continue;
    // Kubernetes sets this in every pod once a Service is called "weir".
    if (variable === "WEIR_PORT" && text.startsWith("tcp://")) continue;
    try {
      command.setOptionValueWithSource(option.attributeName(), parse(option, text), "env");
    } catch (error) {
      throw new UsageError(`${variable} is wrong. ${(error as Error).message}`);
    }
  }
}

function parse(option: Option, text: string): unknown {
  if (option.isBoolean()) {
    if (!/^(true|1|yes|on|false|0|no|off)$/i.test(text)) throw new Error("Give true or false.");
    return /^(true|1|yes|on)$/i.test(text);
  }
  const items = REPEATABLE.has(option.name()) ? text.split(",").map((item) => item.trim()) : [text];
  return items.reduce<unknown>((earlier, item) => option.parseArg?.(item, earlier) ?? item, undefined);
}
