import { isError } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { useCallback, useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import { useSources } from "../editor/sources.ts";
import { formatJson, readDocument } from "../model/json-text.ts";
import { isRefusal } from "../service/client.ts";
import { putRule, type StoredRule, validateOnService } from "../service/rules.ts";
import { Button, TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Failure, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useAsync } from "../ui/use-async.ts";
import type { Sample } from "../worker/sample.ts";
import { describeChange, rememberAuthor, rememberedAuthor } from "./change.tsx";
import { PartialMatchEffect, SampleEffect } from "./effects.tsx";
import { TextDiff } from "./text-diff.tsx";

interface SaveDialogProps {
  rule: RuleDocument;
  base: StoredRule | undefined;
  sample: Sample | undefined;
  onSaved(id: string): Promise<void>;
  onClose(): void;
}

export function SaveDialog({ rule, base, sample, onSaved, onClose }: SaveDialogProps) {
  const { rules, refresh } = useSession();
  const replaced = base?.id === rule.id ? base : undefined;
  const before = useMemo(
    () => replaced && (readDocument(replaced.text) as RuleDocument | undefined),
    [replaced],
  );
  const sources = useSources(rule, before).value;
  const validation = useAsync(useCallback((signal: AbortSignal) => validateOnService(rule, signal), [rule]));
  const [author, setAuthor] = useState(rememberedAuthor);
  const [note, setNote] = useState("");
  const [drain, setDrain] = useState(false);
  const { run, busy, error } = useAction();

  const missing = sources?.missing ?? [];
  const isTaken = !replaced && !busy && rules.some(({ id }) => id === rule.id);
  const faults = (validation.value?.diagnostics ?? []).filter(
    (found) => isError(found) && !(found.code === "unknown-from" && missing.length > 0),
  );
  const isReady = validation.value !== undefined && sources !== undefined && faults.length === 0 && !isTaken;

  async function save() {
    rememberAuthor(author);
    try {
      for (const source of missing) await putRule(source.id, source, { etag: undefined, author });
      const changed = await putRule(rule.id, rule, { etag: replaced?.etag, drain, author, note });
      await onSaved(rule.id);
      toast(describeChange("Saved", changed));
    } catch (refusal) {
      // The editor shows the conflict as soon as it knows the other version.
      if (isRefusal(refusal, "conflict")) await refresh();
      throw refusal;
    }
  }

  return (
    <Dialog
      wide
      title={`Save ${rule.id}`}
      onClose={onClose}
      actions={
        <Button tone="primary" disabled={!isReady || busy} onClick={() => run(save)}>
          {replaced ? "Save" : "Create rule"}
        </Button>
      }
    >
      <Failure error={error ?? validation.error} retry={error ? undefined : validation.reload} />
      {isTaken && (
        <Notice kind="error">
          Another rule has this name already. Give this one another, or edit that one.
        </Notice>
      )}
      {sources && faults.length > 0 && (
        <Notice kind="error">
          <strong>The service would refuse this rule.</strong>
          {faults.map(({ path, message }) => (
            <p key={path + message}>{message}</p>
          ))}
          {faults.some(({ path }) => path.startsWith("/tests")) && (
            <p>If the new results are what you want, accept them under Try it out, Tests.</p>
          )}
        </Notice>
      )}
      {base && !replaced && (
        <Notice>The name has changed, so this creates a new rule. {base.id} stays as it is.</Notice>
      )}
      {missing.length > 0 && (
        <Notice>
          This also creates {missing.map(({ id }) => id).join(" and ")}, whose matches the rule reads.
        </Notice>
      )}
      <div className="effects">
        <SampleEffect rule={rule} before={before} sample={sample} sources={sources?.all} />
        <PartialMatchEffect
          validation={validation.value}
          isNew={!replaced}
          drain={drain}
          onDrain={setDrain}
        />
      </div>
      <h3>What changes</h3>
      <TextDiff label="What changes" before={replaced?.text ?? ""} after={formatJson(rule)} />
      <div className="settings">
        <TextField
          label="Note for the history"
          data-focus
          maxLength={1000}
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
        <TextField
          label="Your name"
          maxLength={200}
          value={author}
          onChange={(event) => setAuthor(event.target.value)}
        />
      </div>
    </Dialog>
  );
}
