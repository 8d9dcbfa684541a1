import { renderDiagnostics } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import type { InvalidRule, RuleBatch, WatchOptions } from "./contract.ts";
import { warn } from "./poller.ts";

/** Remembers what the host runs and what it was told, so that it hears only of what is new. */
export class Handover {
  readonly #options: WatchOptions;
  #running: ReadonlyMap<string, string>;
  #reported: ReadonlySet<string> = new Set();

  constructor(options: WatchOptions) {
    this.#options = options;
    this.#running = new Map(
      options.current?.map((rule) => [(rule as RuleDocument).id, JSON.stringify(rule)]),
    );
  }

  /** Each rule's JSON, by id. */
  get running(): ReadonlyMap<string, string> {
    return this.#running;
  }

  async offer(
    rules: ReadonlyMap<string, string>,
    contentsOf: (changed: string[]) => Promise<Omit<RuleBatch, "remove">> | Omit<RuleBatch, "remove">,
    signal: AbortSignal,
  ): Promise<void> {
    // In order of id, so that every watcher gives its engine the same batch whatever the database's order.
    const changed = [...rules.keys()].filter((id) => rules.get(id) !== this.#running.get(id)).sort();
    const remove = [...this.#running.keys()].filter((id) => !rules.has(id)).sort();
    const { set, ...details } = await contentsOf(changed);
    signal.throwIfAborted();
    if (set.length + remove.length > 0 || details.lists)
      await this.#options.onChange({ set, remove, ...details });
    this.#running = rules;
  }

  /** Takes everything that is invalid now. */
  report(invalid: readonly InvalidRule[]): void {
    const before = this.#reported;
    this.#reported = new Set(invalid.map(({ message }) => message));
    for (const rule of invalid) if (!before.has(rule.message)) reportInvalid(rule, this.#options);
  }
}

export function reportInvalid(rule: InvalidRule, { onInvalid }: Pick<WatchOptions, "onInvalid">): void {
  if (onInvalid) onInvalid(rule);
  else warn(rule.message);
}

/** `fallback` names what runs in its place, if anything does. */
export function invalidRule(rule: Omit<InvalidRule, "message">, fallback: string | undefined): InvalidRule {
  const subject =
    rule.id === undefined ? `File ${JSON.stringify(rule.file)}` : `Rule ${JSON.stringify(rule.id)}`;
  const version = rule.version === undefined ? "" : ` at version ${rule.version}`;
  const outcome = fallback === undefined ? "It does not run." : `${fallback} runs on.`;
  const details = renderDiagnostics(rule.diagnostics).trimEnd();
  return { ...rule, message: `${subject} is invalid${version}. ${outcome}\n${details}` };
}
