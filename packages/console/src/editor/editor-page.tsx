import { FileQuestion } from "lucide-react";
import { useState } from "react";
import { goTo, linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { describeRenames } from "../model/carry-tests.ts";
import { ConflictDialog } from "../saving/conflict-dialog.tsx";
import { SaveDialog } from "../saving/save-dialog.tsx";
import { TryPane } from "../trial/try-pane.tsx";
import { useTrial } from "../trial/use-trial.ts";
import { Button } from "../ui/controls.tsx";
import { Empty, Failure, Loading, Notice } from "../ui/states.tsx";
import { type Draft, type DraftPlace, forgetDraft } from "./drafts.ts";
import { EditorHead } from "./editor-head.tsx";
import { RuleViews } from "./rule-views.tsx";
import { useCarriedTests } from "./use-carried-tests.ts";
import { useChecked } from "./use-checked.ts";
import { isEdited, useDraft } from "./use-draft.ts";
import { useEditing } from "./use-editing.ts";

export function EditorPage(place: DraftPlace) {
  const { draft, ...state } = useDraft(place);
  const { error, loading, reload } = state.stored;
  if (draft) return <Editor place={place} draft={draft} {...state} />;
  if (error) return <Failure error={error} retry={reload} />;
  if (loading) return <Loading />;
  return (
    <div className="page">
      <title>Not found · Weir</title>
      <h1 className="unseen">Not found</h1>
      <Empty icon={FileQuestion} title={`There is no ${place.page} “${place.name}”`}>
        <p>
          <a href={linkTo({ page: "rules" })}>See all rules</a>
          {place.page === "rule" && (
            <>
              , or <a href={linkTo({ page: "history", name: place.name })}>look for it in the history</a>
            </>
          )}
          .
        </p>
      </Empty>
    </div>
  );
}

type EditorProps = Omit<ReturnType<typeof useDraft>, "draft"> & { place: DraftPlace; draft: Draft };

function Editor({ place, draft, setDraft, stored, isSafe }: EditorProps) {
  const { refresh } = useSession();
  const editing = useEditing(draft.text, (text) => setDraft({ ...draft, text, isUntouched: false }));
  const checked = useChecked(draft.text);
  const trying = useTrial(place, checked.rule, editing.document);
  const carried = useCarriedTests(draft, editing, checked.rule);
  const { offer } = carried;
  const [dialog, setDialog] = useState<"save" | "conflict">();
  const [isSaving, setSaving] = useState(false);
  const close = () => setDialog(undefined);

  const { base } = draft;
  const isKnown = !stored.loading && !stored.error && !isSaving;
  const hasConflict = isKnown && base !== undefined && isEdited(draft) && base.etag !== stored.value?.etag;

  async function onSaved(id: string) {
    setSaving(true);
    await stored.reload();
    await refresh();
    if (place.page !== "rule" || place.name !== id) {
      forgetDraft(place);
      trying.handOver({ page: "rule", name: id });
      return goTo({ page: "rule", name: id }, { replace: true });
    }
    setDraft(undefined);
    setSaving(false);
    close();
  }

  function discard() {
    setDraft(undefined);
    close();
    if (!stored.value) goTo({ page: "rules" }, { replace: true });
  }

  return (
    <div className="editor">
      <EditorHead
        place={place}
        draft={draft}
        editing={editing}
        rule={checked.rule}
        onSave={() => setDialog("save")}
        onDiscard={discard}
      />
      {hasConflict && (
        <Notice
          kind="warning"
          action={<Button onClick={() => setDialog("conflict")}>Review the conflict</Button>}
        >
          This rule was {stored.value ? "changed" : "removed"} while you were editing it. Your draft is kept.
        </Notice>
      )}
      {!isSafe && (
        <Notice kind="warning">The browser has no room for this draft. Save it before you leave.</Notice>
      )}
      {offer && (
        <Notice
          action={<Button onClick={() => editing.set(["tests"], offer.tests)}>Change the tests too</Button>}
        >
          You changed {describeRenames(offer.renames)}, but the rule's tests still have the old spelling.
        </Notice>
      )}
      <div className="panes">
        <RuleViews editing={editing} checked={checked} trying={trying} onLeave={carried.follow} />
        <TryPane trying={trying} editing={editing} rule={checked.rule} emptied={carried.emptied} />
      </div>
      {dialog && hasConflict ? (
        <ConflictDialog
          base={base}
          mine={draft.text}
          theirs={stored.value}
          onResolve={(text) => {
            setDraft({ text, base: stored.value });
            close();
          }}
          onDiscard={discard}
          onClose={close}
        />
      ) : (
        dialog === "save" &&
        checked.rule && (
          <SaveDialog
            rule={checked.rule}
            base={base}
            sample={trying.sample}
            emptied={carried.emptied}
            editing={editing}
            onSaved={onSaved}
            onClose={close}
          />
        )
      )}
    </div>
  );
}
