import { counted, isError } from "@weir/authoring";
import type { RuleDocument } from "@weir/rule-schema";
import { useCallback, useMemo, useState } from "react";
import { useSession } from "../app/session.ts";
import { useSources } from "../editor/sources.ts";
import type { Editing } from "../editor/use-editing.ts";
import { readDocument } from "../model/json-text.ts";
import { patched } from "../model/paths.ts";
import { inFormWords } from "../model/problem-words.ts";
import { isRefusal } from "../service/client.ts";
import { putRule, type StoredRule, validateOnService } from "../service/rules.ts";
import { Button, Checkbox, TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Failure, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useAsync, useStable } from "../ui/use-async.ts";
import { listed, quoted } from "../ui/wording.ts";
import type { Sample } from "../worker/sample.ts";
import { describeChange, rememberAuthor, rememberedAuthor } from "./change.tsx";
import { ChangeView } from "./change-view.tsx";
import { PartialMatchEffect, SampleEffect, TimeWarning, usePartialMatchEffect } from "./effects.tsx";

interface SaveDialogProps {
  rule: RuleDocument;
  base: StoredRule | undefined;
  sample: Sample | undefined;
  /** The tests that pass only for want of a field. */
  emptied: ReadonlyMap<string, string>;
  editing: Editing;
  onSaved(id: string): Promise<void>;
  onClose(): void;
}

/** Without a sample, the versions are still compared, to learn which windows start empty. */
const NO_EVENTS: Sample = { id: 0, name: "", content: new Blob(), options: {}, test: "" };
const UNKNOWN_SOURCE = ["unknown-from", "unknown-list", "unknown-condition"];

function testsKept({ tests = [] }: RuleDocument, isKept: (name: string, at: number) => boolean) {
  const kept = tests.filter(({ name }, at) => isKept(name, at));
  return kept.length > 0 ? kept : undefined;
}

export function SaveDialog({
  rule: drafted,
  base,
  sample,
  emptied,
  editing,
  onSaved,
  onClose,
}: SaveDialogProps) {
  const { rules, shared, status, refresh } = useSession();
  const [dropsEmptied, setDropsEmptied] = useState(true);
  const rule = useMemo(() => {
    if (!dropsEmptied || emptied.size === 0) return drafted;
    return patched(drafted, {
      tests: testsKept(drafted, (name) => !emptied.has(name)),
    }) as unknown as RuleDocument;
  }, [drafted, emptied, dropsEmptied]);
  const replaced = base?.id === rule.id ? base : undefined;
  const before = useMemo(
    () => replaced && (readDocument(replaced.text) as RuleDocument | undefined),
    [replaced],
  );
  const sources = useSources(rule, before).value;
  const validation = useAsync(useCallback((signal: AbortSignal) => validateOnService(rule, signal), [rule]));
  const [author, setAuthor] = useState(rememberedAuthor);
  const [note, setNote] = useState("");
  const effect = usePartialMatchEffect(rule.id, rule, validation.value);
  const { drain, isCounting } = effect.draining;
  const functions = useStable(status.functions);
  const trial = useMemo(
    () =>
      sources && {
        sample: sample ?? NO_EVENTS,
        rule,
        sources: sources.rules,
        shared: sources.shared,
        functions,
      },
    [sample, rule, sources, functions],
  );
  const { run, busy, error } = useAction();

  const missing = sources?.missing ?? [];
  const isTaken = !replaced && !busy && [...rules, ...shared].some(({ id }) => id === rule.id);
  const faults = inFormWords(validation.value?.diagnostics ?? [], rule).filter(
    (found) => isError(found) && !(UNKNOWN_SOURCE.includes(found.code) && sources?.unknown.length === 0),
  );
  const failing = (rule.tests ?? []).filter((_, at) =>
    faults.some(({ path }) => `${path}/`.startsWith(`/tests/${at}/`)),
  );
  const removeFailing = () =>
    editing.set(
      ["tests"],
      testsKept(drafted, (name) => !failing.some((test) => test.name === name)),
    );
  const isReady =
    !validation.loading &&
    !isCounting &&
    validation.value !== undefined &&
    sources !== undefined &&
    faults.length === 0 &&
    !isTaken;

  async function save() {
    rememberAuthor(author);
    try {
      for (const source of missing) await putRule(source.id, source, { etag: undefined, author });
      const changed = await putRule(rule.id, rule, {
        etag: replaced?.etag,
        drain,
        author,
        note,
      });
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
          Another rule or list has this name already. Give this one another, or edit that one.
        </Notice>
      )}
      {sources && faults.length > 0 && (
        <Notice
          kind="error"
          action={
            failing.length > 0 && (
              <Button onClick={removeFailing}>Remove {counted(failing.length, "failing test")}</Button>
            )
          }
        >
          <strong>The service would refuse this rule.</strong>
          {faults.map(({ path, message }) => (
            <p key={path + message}>{message}</p>
          ))}
          {failing.length > 0 && (
            <p>If the new results are what you want, accept them under Try it out, Tests.</p>
          )}
        </Notice>
      )}
      {base && !replaced && (
        <Notice>The name has changed, so this creates a new rule. {base.id} stays as it is.</Notice>
      )}
      {missing.length > 0 && (
        <Notice>This also creates {listed(missing.map(({ id }) => id))}, which the rule reads.</Notice>
      )}
      {emptied.size > 0 && (
        <Notice kind="warning">
          {[...emptied].map(([name, field]) => (
            <p key={name}>
              The test {quoted(name)} is out of date: none of its events has {quoted(field)}.
            </p>
          ))}
          <Checkbox checked={dropsEmptied} onChange={setDropsEmptied}>
            Remove {emptied.size === 1 ? "this test" : "these tests"}
          </Checkbox>
        </Notice>
      )}
      <TimeWarning trial={sample && trial} />
      <h3>What changes</h3>
      <ChangeView label="What changes" before={before ?? replaced?.text} after={rule} />
      <div className="effects">
        <SampleEffect hasSample={sample !== undefined} trial={trial} before={before} />
        <PartialMatchEffect {...effect} isNew={!replaced} />
      </div>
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
