import type { ListDocument, SharedKind } from "@weir/rule-schema";
import { type ReactNode, useState } from "react";
import { goTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { useEditing } from "../editor/use-editing.ts";
import { blankTest } from "../model/condition-tree.ts";
import { rememberedAuthor } from "../saving/change.tsx";
import { createList } from "../service/lists.ts";
import { putRule } from "../service/rules.ts";
import { Button, TextField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Failure, Notice } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction } from "../ui/use-async.ts";
import { valueText } from "../ui/wording.ts";
import { useConditionForm } from "./condition-form.tsx";
import { useItemsInput } from "./items-input.tsx";

const BLANK_CONDITION = { id: "", condition: { type: "and", expressions: [blankTest()] } };

interface NewDialogProps {
  kind: SharedKind;
  /** Undefined while it cannot be saved. */
  document: Record<string, unknown> | undefined;
  onClose(): void;
  children: ReactNode;
}

function NewDialog({ kind, document, onClose, children }: NewDialogProps) {
  const { rules, shared, refresh } = useSession();
  const { run, busy, error } = useAction();
  const id = valueText(document?.id);
  const isTaken = !busy && [...rules, ...shared].some((it) => it.id === id);

  async function create() {
    const author = rememberedAuthor();
    if (kind === "list") await createList(document as unknown as ListDocument, author);
    else await putRule(id, document, { etag: undefined, author });
    await refresh();
    goTo({ page: kind, name: id });
    toast(`Created ${id}.`);
  }
  return (
    <Dialog
      wide
      title={kind === "list" ? "New list" : "New shared condition"}
      onClose={onClose}
      actions={
        <Button tone="primary" disabled={busy || !id || isTaken} onClick={() => run(create)}>
          Create
        </Button>
      }
    >
      {children}
      {isTaken && <Notice kind="error">A rule, list or condition has this name already.</Notice>}
      <Failure error={error} />
    </Dialog>
  );
}

export function NewListDialog({ onClose }: { onClose(): void }) {
  const [id, setId] = useState("");
  const [description, setDescription] = useState("");
  const { items, controls } = useItemsInput();
  return (
    <NewDialog
      kind="list"
      document={items && { id: id.trim(), description: description || undefined, list: items }}
      onClose={onClose}
    >
      <div className="settings">
        <TextField
          label="Name"
          data-focus
          placeholder="blocked-ips"
          value={id}
          onChange={({ target }) => setId(target.value)}
        />
        <TextField
          label="Description"
          value={description}
          onChange={({ target }) => setDescription(target.value)}
        />
      </div>
      {controls}
    </NewDialog>
  );
}

export function NewConditionDialog({ onClose }: { onClose(): void }) {
  const editing = useEditing(...useState(JSON.stringify(BLANK_CONDITION)));
  const { form, isValid } = useConditionForm(editing, true);
  return (
    <NewDialog kind="condition" document={isValid ? editing.document : undefined} onClose={onClose}>
      {form}
    </NewDialog>
  );
}
