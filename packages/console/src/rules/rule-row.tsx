import { counted, grouped } from "@weir/authoring";
import { Copy } from "lucide-react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { openNewDraft } from "../editor/drafts.ts";
import { readDocument } from "../model/json-text.ts";
import { getRule, liftQuarantine, type RuleStatus } from "../service/rules.ts";
import { Badge, Button, IconButton } from "../ui/controls.tsx";
import { toast } from "../ui/toast.tsx";
import { capitalized, clockText } from "../ui/wording.ts";
import { RemoveButton } from "./remove-button.tsx";

interface RuleRowProps {
  rule: RuleStatus;
  isSelected: boolean;
  onSelect(isSelected: boolean): void;
  onEnable(enabled: boolean): void;
  run(action: () => Promise<void>): void;
}

const percent = (share: number): string =>
  share > 0 && share < 0.01 ? "<1%" : `${Math.round(100 * share)}%`;

function Share({ label, share, amount }: { label: string; share: number | undefined; amount: string }) {
  return (
    <td className="number" data-label={label} title={share === undefined ? undefined : amount}>
      {share === undefined ? "–" : percent(share)}
    </td>
  );
}

export function RuleRow({ rule, isSelected, onSelect, onEnable, run }: RuleRowProps) {
  const { rules, shared, canEdit, refresh } = useSession();
  const { id, state, counters, cost, quarantine } = rule;

  async function copy() {
    const document = readDocument((await getRule(id)).text);
    if (!document) throw new Error("A rule that is not JSON cannot be copied. Open it and mend it first.");
    openNewDraft({ ...document, id: `${id}-copy` }, [...rules, ...shared]);
  }
  async function lift() {
    await liftQuarantine(id);
    await refresh();
    toast(`${id} runs again.`);
  }

  return (
    <tr>
      {canEdit && (
        <td className="choose">
          <input
            type="checkbox"
            aria-label={`Select ${id}`}
            disabled={state === "invalid"}
            checked={isSelected}
            onChange={({ target }) => onSelect(target.checked)}
          />
        </td>
      )}
      <th scope="row">
        <a href={linkTo({ page: "rule", name: id })}>{id}</a>
        <p className="muted">{state === "invalid" ? rule.diagnostics[0]?.message : rule.description}</p>
        {quarantine && (
          <div className="quarantine">
            Stopped since {clockText(quarantine.since)}. {quarantine.reason}{" "}
            {canEdit && (
              <Button className="fix" onClick={() => run(lift)}>
                Lift the quarantine
              </Button>
            )}
          </div>
        )}
      </th>
      <td className="state">
        <div className="joined">
          {canEdit && state !== "invalid" && (
            <button
              type="button"
              role="switch"
              className="switch"
              aria-label={`Enable ${id}`}
              aria-checked={state === "enabled"}
              onClick={() => onEnable(state !== "enabled")}
            />
          )}
          {quarantine ? (
            <Badge kind="error">Quarantined</Badge>
          ) : (
            <Badge kind={state}>{capitalized(state)}</Badge>
          )}
          {state === "invalid" && rule.runningVersion !== null && (
            <span className="muted">v{rule.runningVersion} runs on</span>
          )}
        </div>
      </td>
      <td className="number" data-label="Version">
        {rule.version}
      </td>
      <td className="number" data-label="Matches">
        {counters?.matches ? (
          <a href={linkTo({ page: "results", name: id })} title="Show its results">
            {grouped(counters.matches)}
          </a>
        ) : (
          0
        )}
      </td>
      <td className="number" data-label="Partial matches">
        {grouped(counters?.partialMatches ?? 0)}
      </td>
      <Share
        label="Work"
        share={cost?.workShare}
        amount={`${counted(cost?.work ?? 0, "step")} of work so far`}
      />
      <Share
        label="Memory"
        share={cost?.heldShare}
        amount={`${counted(cost?.held ?? 0, "record")} held now`}
      />
      <td className="actions">
        {canEdit && (
          <>
            <IconButton icon={Copy} label={`Copy ${id}`} onClick={() => run(copy)} />
            <RemoveButton of={rule} />
          </>
        )}
      </td>
    </tr>
  );
}
