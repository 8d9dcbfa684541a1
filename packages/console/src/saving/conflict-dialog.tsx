import { pointer } from "@weir/rule-schema";
import { useCallback } from "react";
import { readDocument, rewrite } from "../model/json-text.ts";
import { mergeEdits } from "../model/merge.ts";
import { controlName } from "../model/problem-words.ts";
import { getHistory, type StoredRule } from "../service/rules.ts";
import { Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Notice } from "../ui/states.tsx";
import { useAsync } from "../ui/use-async.ts";
import { ChangeView } from "./change-view.tsx";

interface ConflictDialogProps {
  base: StoredRule;
  mine: string;
  /** Undefined if the rule was removed. */
  theirs: StoredRule | undefined;
  /** Goes on editing `text`, now on top of their version. */
  onResolve(text: string): void;
  onDiscard(): void;
  onClose(): void;
}

export function ConflictDialog({ base, mine, theirs, onResolve, onDiscard, onClose }: ConflictDialogProps) {
  const latest = useAsync(useCallback((signal: AbortSignal) => getHistory(base.id, 1, signal), [base.id]))
    .value?.[0];
  const [old, my, their] = [base.text, mine, theirs?.text ?? ""].map(readDocument);
  const merge = old && my && their && mergeEdits(old, my, their);
  const clashes = merge?.clashes.map((path) => controlName(my, pointer(...path)) || path.join(" › ")) ?? [];

  return (
    <Dialog
      wide
      title={`${base.id} was ${theirs ? "changed" : "removed"} while you were editing`}
      onClose={onClose}
      actions={
        <>
          <Button onClick={onDiscard}>Discard mine</Button>
          <Button onClick={() => onResolve(mine)}>Keep only mine</Button>
          {merge && clashes.length === 0 && (
            <Button tone="primary" onClick={() => onResolve(rewrite(mine, my, merge.merged))}>
              Combine both
            </Button>
          )}
        </>
      }
    >
      <Notice kind="warning">
        Nothing was overwritten. Whichever you choose changes only your draft, which you can then review and
        save.
        {clashes.length > 0 && (
          <p>The edits cannot be combined, since you both changed: {clashes.join("; ")}.</p>
        )}
      </Notice>
      <h3>
        Their change{" "}
        {latest && (
          <span className="muted">
            {[`version ${latest.version}`, latest.author, latest.note].filter(Boolean).join(" · ")}
          </span>
        )}
      </h3>
      <ChangeView label="Their change" before={old ?? base.text} after={their ?? theirs?.text} />
      <h3>Your change</h3>
      <ChangeView label="Your change" before={old ?? base.text} after={my ?? mine} />
    </Dialog>
  );
}
