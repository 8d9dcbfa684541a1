import { Trash2 } from "lucide-react";
import { useState } from "react";
import { useSession } from "../app/session.ts";
import { describeChange, rememberedAuthor } from "../saving/change.tsx";
import { type RuleStatus, removeRule } from "../service/rules.ts";
import { IconButton } from "../ui/controls.tsx";
import { toast } from "../ui/toast.tsx";
import { StopDialog } from "./stop-dialog.tsx";

/** For a rule, a list or a shared condition. */
export function RemoveButton({ of }: { of: RuleStatus }) {
  const { refresh } = useSession();
  // As it was when the user asked, so that a version which they have not seen is not removed.
  const [asked, setAsked] = useState<[RuleStatus]>();

  async function remove({ id, etag }: RuleStatus, drain: boolean) {
    const changed = await removeRule(id, { etag, drain, author: rememberedAuthor() });
    await refresh();
    toast(describeChange("Removed", changed));
  }
  return (
    <>
      <IconButton icon={Trash2} label={`Remove ${of.id}`} onClick={() => setAsked([of])} />
      {asked && (
        <StopDialog
          verb="Remove"
          rules={asked}
          onConfirm={(drain) => remove(asked[0], drain)}
          onClose={() => setAsked(undefined)}
        />
      )}
    </>
  );
}
