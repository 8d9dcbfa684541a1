import type { RuleDocument } from "@weir/rule-schema";
import { History, Save, Table2 } from "lucide-react";
import { useEffect, useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { describeRule } from "../model/sentence.ts";
import { Badge, Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { capitalized } from "../ui/wording.ts";
import type { Draft, DraftPlace } from "./drafts.ts";
import { UndoButtons } from "./undo-buttons.tsx";
import { isEdited } from "./use-draft.ts";
import type { Editing } from "./use-editing.ts";

interface EditorHeadProps {
  place: DraftPlace;
  draft: Draft;
  editing: Editing;
  rule: RuleDocument | undefined;
  onSave(): void;
  onDiscard(): void;
}

export function EditorHead({ place, draft, editing, rule, onSave, onDiscard }: EditorHeadProps) {
  const { rules, canEdit } = useSession();
  const [isAsking, setAsking] = useState(false);
  const status = place.page === "rule" ? rules.find(({ id }) => id === place.name) : undefined;
  const { document } = editing;
  const title = typeof document?.id === "string" && document.id ? document.id : place.name;
  const canSave = canEdit && rule !== undefined && isEdited(draft);

  useEffect(() => {
    function onKey(event: KeyboardEvent) {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      if (canSave) onSave();
    }
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });

  return (
    <div className="editor-head">
      <title>{`${title} · Weir`}</title>
      <div className="row title">
        <h1>{title}</h1>
        {status && <Badge kind={status.state}>{capitalized(status.state)}</Badge>}
        {status?.quarantine && <Badge kind="error">Quarantined</Badge>}
        {status && <Badge>Version {status.version}</Badge>}
        {isEdited(draft) && <Badge kind="warning">{draft.base ? "Unsaved changes" : "Not saved yet"}</Badge>}
      </div>
      <div className="row">
        {status && (
          <>
            <a className="button quiet" href={linkTo({ page: "results", name: status.id })}>
              <Table2 />
              Results
            </a>
            <a className="button quiet" href={linkTo({ page: "history", name: status.id })}>
              <History />
              History
            </a>
          </>
        )}
        <UndoButtons editing={editing} />
        {isEdited(draft) && <Button onClick={() => setAsking(true)}>Discard</Button>}
        {canEdit && (
          <Button tone="primary" icon={Save} disabled={!canSave} onClick={onSave}>
            Save…
          </Button>
        )}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long sentence scrolls */}
      <p className={rule ? "sentence" : "sentence muted"} tabIndex={0}>
        {rule ? describeRule(rule) : "Once its problems are mended, this line says what the rule detects."}
      </p>
      {isAsking && (
        <Dialog
          title="Discard the draft?"
          onClose={() => setAsking(false)}
          actions={
            <Button
              tone="danger"
              onClick={() => {
                setAsking(false);
                onDiscard();
              }}
            >
              Discard
            </Button>
          }
        >
          <p>What you have not saved will be lost. Nothing changes in the service.</p>
        </Dialog>
      )}
    </div>
  );
}
