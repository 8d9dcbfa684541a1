import { counted, grouped } from "@weir/authoring";
import { Copy, Trash2 } from "lucide-react";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { openNewDraft } from "../editor/drafts.ts";
import { readDocument } from "../model/json-text.ts";
import { patched } from "../model/paths.ts";
import { DrainChoice, describeChange, rememberedAuthor } from "../saving/change.tsx";
import { getRule, putRule, type RuleStatus, removeRule } from "../service/rules.ts";
import { Badge, Button, IconButton } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Failure } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction } from "../ui/use-async.ts";
import { capitalized } from "../ui/wording.ts";

interface RuleRowProps {
  rule: RuleStatus;
  run(action: () => Promise<void>): void;
}

export function RuleRow({ rule, run }: RuleRowProps) {
  const { rules, canEdit, refresh } = useSession();
  const [toRemove, setToRemove] = useState<RuleStatus>();
  const { id, state, counters } = rule;

  async function setEnabled(enabled: boolean) {
    const { text, etag } = await getRule(id);
    const document = patched(readDocument(text), { enabled: enabled ? undefined : false });
    const note = enabled ? "Enabled" : "Disabled";
    const changed = await putRule(id, document, { etag, note, author: rememberedAuthor() });
    await refresh();
    toast(describeChange(note, changed));
  }

  async function copy() {
    const document = readDocument((await getRule(id)).text);
    if (!document) throw new Error("A rule that is not JSON cannot be copied. Open it and mend it first.");
    openNewDraft({ ...document, id: `${id}-copy` }, rules);
  }

  return (
    <tr>
      <th scope="row">
        <a href={linkTo({ page: "rule", name: id })}>{id}</a>
        <p className="muted">{state === "invalid" ? rule.diagnostics[0]?.message : rule.description}</p>
      </th>
      <td>
        <div className="row tight">
          {canEdit && state !== "invalid" && (
            <button
              type="button"
              role="switch"
              className="switch"
              aria-label={`Enable ${id}`}
              aria-checked={state === "enabled"}
              onClick={() => run(() => setEnabled(state !== "enabled"))}
            />
          )}
          <Badge kind={state}>{capitalized(state)}</Badge>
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
          <a href={linkTo({ page: "live", name: id })} title="Show its results">
            {grouped(counters.matches)}
          </a>
        ) : (
          0
        )}
      </td>
      <td className="number" data-label="Partial matches">
        {grouped(counters?.partialMatches ?? 0)}
      </td>
      <td className="actions">
        {canEdit && (
          <>
            <IconButton icon={Copy} label={`Copy ${id}`} onClick={() => run(copy)} />
            <IconButton icon={Trash2} label={`Remove ${id}`} onClick={() => setToRemove(rule)} />
          </>
        )}
        {toRemove && <RemoveDialog rule={toRemove} onClose={() => setToRemove(undefined)} />}
      </td>
    </tr>
  );
}

/** `rule` is as it was when the user asked, so that a version which they have not seen is not removed. */
function RemoveDialog({ rule: { id, etag, counters }, onClose }: { rule: RuleStatus; onClose(): void }) {
  const { refresh } = useSession();
  const { run, busy, error } = useAction();
  const [drain, setDrain] = useState(false);
  const partial = counters?.partialMatches ?? 0;

  async function remove() {
    const changed = await removeRule(id, { etag, drain, author: rememberedAuthor() });
    await refresh();
    toast(describeChange("Removed", changed));
  }

  return (
    <Dialog
      title={`Remove ${id}?`}
      onClose={onClose}
      actions={
        <Button tone="danger" disabled={busy} onClick={() => run(remove)}>
          Remove
        </Button>
      }
    >
      <p>
        It stops at once, and its history is kept.{" "}
        {partial > 0 && `It has ${counted(partial, "partial match", "partial matches")} under way.`}
      </p>
      {partial > 0 && <DrainChoice drain={drain} onChange={setDrain} />}
      <Failure error={error} />
    </Dialog>
  );
}
