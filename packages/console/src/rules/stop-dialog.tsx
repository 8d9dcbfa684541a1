import { DrainChoice, partialMatches, useDraining } from "../saving/change.tsx";
import type { RuleStatus } from "../service/rules.ts";
import { Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Failure } from "../ui/states.tsx";
import { useAction } from "../ui/use-async.ts";

export const partialMatchesOf = (rules: readonly RuleStatus[]): number =>
  rules.reduce((sum, { counters }) => sum + (counters?.partialMatches ?? 0), 0);

interface StopDialogProps {
  verb: "Remove" | "Disable";
  /** As they were when the user asked. */
  rules: readonly RuleStatus[];
  onConfirm(drain: boolean): Promise<void>;
  onClose(): void;
}

/** Asks before rules stop, and offers to finish the matches that they have under way. */
export function StopDialog({ verb, rules, onConfirm, onClose }: StopDialogProps) {
  const { run, busy, error } = useAction();
  // Of many rules, only those that have anything under way are asked.
  const asked = rules.length > 1 ? rules.filter(({ counters }) => counters?.partialMatches) : rules;
  const draining = useDraining(asked.map(({ id }) => id));
  const partial = Math.max(partialMatchesOf(rules), draining.waiting);
  const isOne = rules.length === 1;

  async function confirm() {
    await onConfirm(draining.drain);
    onClose();
  }
  return (
    <Dialog
      title={`${verb} ${isOne ? rules[0]?.id : `${rules.length} rules`}?`}
      onClose={onClose}
      actions={
        <Button tone="danger" disabled={busy || draining.isCounting} onClick={() => run(confirm)}>
          {verb}
        </Button>
      }
    >
      <p>
        {verb === "Remove" && "Its history is kept, and it can be restored from there. "}
        {partial > 0 && `${isOne ? "It has" : "They have"} ${partialMatches(partial)} under way.`}
      </p>
      {partial > 0 && <DrainChoice {...draining} />}
      <Failure error={error} />
    </Dialog>
  );
}
