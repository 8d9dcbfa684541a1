import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Interrupt {
  signal: AbortSignal;
  /** The shell's status for the signal that came, if one did. */
  exitCode: number | undefined;
  release(): void;
}

/** The first signal asks the run to stop between two events. A second ends the process at once. */
export function onInterrupt(): Interrupt {
  const controller = new AbortController();
  const interrupt: Interrupt = {
    signal: controller.signal,
    exitCode: undefined,
    release() {
      for (const name of SIGNALS) process.off(name, stop);
    },
  };
  let firstAt = 0;
  function stop(name: NodeJS.Signals): void {
    if (controller.signal.aborted) {
      // npm and npx pass on the Ctrl-C that the terminal has sent already.
      if (performance.now() - firstAt > 500) process.exit(interrupt.exitCode);
      return;
    }
    firstAt = performance.now();
    interrupt.exitCode = 128 + constants.signals[name];
    controller.abort();
  }
  for (const name of SIGNALS) process.on(name, stop);
  return interrupt;
}
