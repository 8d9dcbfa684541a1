import type { RuleDocument } from "@weir/rule-schema";
import { useCallback } from "react";
import { useSession } from "../app/session.ts";
import { readDocument } from "../model/json-text.ts";
import { getRule } from "../service/rules.ts";
import { useAsync, useStable } from "../ui/use-async.ts";

export interface Sources {
  /** Each before the rules that read it. */
  all: RuleDocument[];
  /** Those of them that the service lacks, and that a template brings along. */
  missing: RuleDocument[];
}

/** The rules that feed these versions of one rule through `from`. One that nobody has is left out. */
export function useSources(...versions: (RuleDocument | undefined)[]) {
  const { rules } = useSession();
  const wanted = useStable(versions.flatMap((rule) => rule?.from ?? []));
  const stored = useStable(wanted.length > 0 ? rules.map(({ id, etag }) => ({ id, etag })) : []);

  const load = useCallback(
    async (signal: AbortSignal): Promise<Sources> => {
      const sources: Sources = { all: [], missing: [] };
      const ids = new Set(wanted);
      for (const id of ids) {
        const isStored = stored.some((rule) => rule.id === id);
        const source = isStored
          ? (readDocument((await getRule(id, signal)).text) as RuleDocument | undefined)
          : (await import("../rules/templates.ts")).SCENARIOS.flatMap((it) => it.rules).find(
              (it) => it.id === id,
            );
        if (!source) continue;
        sources.all.unshift(source);
        if (!isStored) sources.missing.unshift(source);
        if (source.from !== undefined) ids.add(source.from);
      }
      return sources;
    },
    [wanted, stored],
  );
  return useAsync(load);
}
