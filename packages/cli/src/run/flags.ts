import type { InputFlags } from "../flags/input.ts";
import type { RuleFlags } from "../flags/rules.ts";
import type { IdleTimeoutFlag, TimeFlags } from "../flags/time.ts";

export interface RunFlags extends RuleFlags, InputFlags, TimeFlags, IdleTimeoutFlag {
  format?: "text" | "json" | "ndjson" | "csv";
  quiet?: boolean;
  keepOpen?: boolean;
  state?: string;
  finish?: boolean;
  watch?: boolean;
  drain?: boolean;
}
