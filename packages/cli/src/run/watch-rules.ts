import type { Engine } from "@weir/engine";
import { type Watcher, watchFolder } from "@weir/store";
import { describeChange, type RuleSet } from "./rule-set.ts";
import type { StatusLine } from "./status-line.ts";

/** Keeps the engine and `rules.documents` equal to the rule files, and says what each change did. */
export function watchRules(
  rules: RuleSet,
  engine: Engine,
  status: StatusLine,
  drain: boolean,
): Promise<Watcher> {
  const { patterns, limits, exclude } = rules.source;
  return watchFolder(patterns, {
    ...{ functions: rules.functions, limits, exclude, drain, current: rules.documents },
    onChange({ set, remove }) {
      const changes = engine.changeRules({ set, remove, drain });
      const replaced = new Set([...remove, ...set.map(({ id }) => id)]);
      rules.documents = [...rules.documents.filter(({ id }) => !replaced.has(id)), ...set];
      for (const change of changes) status.say(describeChange(change));
    },
    onInvalid({ message }) {
      for (const line of `warning: ${message}`.split("\n")) status.say(line);
    },
    onError: (error) => status.say(`warning: Cannot reload the rules: ${error.message}`),
  });
}
