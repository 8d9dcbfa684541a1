import { Save } from "lucide-react";
import { useSession } from "../app/session.ts";
import type { Draft } from "../editor/drafts.ts";
import { UndoButtons } from "../editor/undo-buttons.tsx";
import { isEdited, useDraft } from "../editor/use-draft.ts";
import { useEditing } from "../editor/use-editing.ts";
import { readDocument } from "../model/json-text.ts";
import { describeChange, rememberedAuthor } from "../saving/change.tsx";
import { ChangeView } from "../saving/change-view.tsx";
import { putRule, type RuleStatus } from "../service/rules.ts";
import { Button } from "../ui/controls.tsx";
import { Failure, Loading, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction } from "../ui/use-async.ts";
import { useConditionForm } from "./condition-form.tsx";
import { SharedHead, SharedNotFound } from "./shared-head.tsx";

export function ConditionPage({ id }: { id: string }) {
  const status = useSession().shared.find((it) => it.id === id && it.kind === "condition");
  const { draft, setDraft, stored } = useDraft({ page: "condition", name: id });
  if (!status) return <SharedNotFound kind="shared condition" id={id} />;
  if (!draft) return stored.error ? <Failure error={stored.error} retry={stored.reload} /> : <Loading />;
  return <ConditionEditing status={status} draft={draft} setDraft={setDraft} reload={stored.reload} />;
}

interface ConditionEditingProps {
  status: RuleStatus;
  draft: Draft;
  setDraft(draft: Draft | undefined): void;
  reload(): Promise<void>;
}

function ConditionEditing({ status, draft, setDraft, reload }: ConditionEditingProps) {
  const { canEdit, refresh } = useSession();
  const editing = useEditing(draft.text, (text) => setDraft({ ...draft, text }));
  const { form, isValid } = useConditionForm(editing, false);
  const { run, busy, error } = useAction();
  const hasConflict = !busy && isEdited(draft) && draft.base?.etag !== status.etag;

  async function save() {
    const changed = await putRule(status.id, editing.document, {
      etag: draft.base?.etag,
      author: rememberedAuthor(),
    });
    await reload();
    await refresh();
    setDraft(undefined);
    toast(describeChange("Saved", changed));
  }

  return (
    <div className="page narrow">
      <SharedHead of={status}>
        <UndoButtons editing={editing} />
        {isEdited(draft) && <Button onClick={() => setDraft(undefined)}>Discard</Button>}
        {canEdit && (
          <Button
            tone="primary"
            icon={Save}
            disabled={busy || hasConflict || !isValid || !isEdited(draft)}
            onClick={() => run(save)}
          >
            Save
          </Button>
        )}
      </SharedHead>
      <Failure error={error} />
      {hasConflict && (
        <Notice kind="warning">
          Someone changed this condition while you were editing it. The history shows how. Discard your draft
          to go on from their version.
        </Notice>
      )}
      <div className="card flush">{form}</div>
      {isEdited(draft) && isValid && (
        <section className="card stack">
          <h2>What changes</h2>
          <ChangeView
            label="What changes"
            before={readDocument(draft.base?.text ?? "")}
            after={editing.document}
          />
        </section>
      )}
    </div>
  );
}
