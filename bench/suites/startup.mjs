/** How long the command takes to start, beside Node itself. */
import { fileURLToPath } from "node:url";
import { scaled } from "../measure.mjs";
import { timeProcesses, WEIR } from "../processes.mjs";

const RULE_FILE = fileURLToPath(new URL("../../fixtures/scenarios/04-unpaid-orders.json", import.meta.url));

export async function run({ scale }) {
  const commands = [
    ["-e", "0"],
    [WEIR, "--version"],
    [WEIR, "validate", RULE_FILE],
    [WEIR, "test", RULE_FILE],
  ];
  const [node, version, validate, test] = timeProcesses(commands, scaled(11, scale, 3));
  const row = (measure, time, atMost) => ({
    measure: `\`${measure}\` ÷ \`node -e 0\``,
    value: time / node,
    unit: "×",
    atMost,
    detail: `${time.toFixed(0)} ms and ${node.toFixed(0)} ms`,
  });
  return [
    row("weir --version", version, 2),
    row("weir validate FILE", validate, 6),
    row("weir test FILE", test),
  ];
}
