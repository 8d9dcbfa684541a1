import { counted, grouped } from "@weir/authoring";
import { ArrowDown, ArrowUp, Search } from "lucide-react";
import { useState } from "react";
import { useSession } from "../app/session.ts";
import { describeChange, rememberedAuthor } from "../saving/change.tsx";
import { listRules, type RuleStatus, setEnabled } from "../service/rules.ts";
import { Button, SearchField } from "../ui/controls.tsx";
import { Empty, Failure } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction } from "../ui/use-async.ts";
import { RuleRow } from "./rule-row.tsx";
import { partialMatchesOf, StopDialog } from "./stop-dialog.tsx";

const PAGE = 100;

const stateOf = ({ state, quarantine }: RuleStatus): string => (quarantine ? "quarantined" : state);

interface Column {
  of(rule: RuleStatus): string | number;
  /** A number sorts with the largest first. */
  isNumber?: boolean;
  hint?: string;
}

const COLUMNS: Record<string, Column> = {
  Rule: { of: ({ id }) => id },
  State: { of: stateOf },
  Version: { of: ({ version }) => version, isNumber: true },
  Matches: { of: ({ counters }) => counters?.matches ?? 0, isNumber: true },
  "Partial matches": { of: ({ counters }) => counters?.partialMatches ?? 0, isNumber: true },
  Work: { of: ({ cost }) => cost?.work ?? 0, isNumber: true, hint: "Its share of the work of all rules" },
  Memory: { of: ({ cost }) => cost?.held ?? 0, isNumber: true, hint: "Its share of what all rules hold" },
};

const collator = new Intl.Collator("en", { numeric: true });

export function RuleTable() {
  const { rules, canEdit, refresh } = useSession();
  const [search, setSearch] = useState("");
  const [shown, setShown] = useState(PAGE);
  const [order, setOrder] = useState({ by: "Rule", isFalling: false });
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const [toDisable, setToDisable] = useState<RuleStatus[]>();
  const action = useAction();

  const words = search.toLowerCase().split(/\s+/);
  const { of } = COLUMNS[order.by] as Column;
  const found = rules
    .filter((rule) => {
      const text = `${rule.id} ${rule.description ?? ""} ${stateOf(rule)}`.toLowerCase();
      return words.every((word) => text.includes(word));
    })
    .sort((a, b) => (order.isFalling ? -1 : 1) * collator.compare(String(of(a)), String(of(b))));
  const selectable = found.filter(({ state }) => state !== "invalid").map(({ id }) => id);
  // A rule that the search hides is never changed.
  const selected = selectable.filter((id) => ticked.has(id));

  async function change(ids: string[], enabled: boolean, drain = false) {
    const note = enabled ? "Enabled" : "Disabled";
    const { changes } = await setEnabled(ids, enabled, { note, drain, author: rememberedAuthor() });
    await refresh();
    setTicked(new Set([...ticked].filter((id) => !ids.includes(id))));
    const changed = changes.filter(({ outcome }) => outcome !== "unchanged");
    toast(
      changes[0] && ids.length === 1
        ? describeChange(note, changes[0])
        : `${note} ${counted(changed.length, "rule")}.`,
    );
  }
  const enable = (ids: string[], enabled: boolean) =>
    action.run(async () => {
      // The figures on the page are up to a few seconds old, and a match may have begun since.
      const stopping = enabled ? [] : (await listRules()).filter(({ id }) => ids.includes(id));
      if (partialMatchesOf(stopping) > 0) setToDisable(stopping);
      else await change(ids, enabled);
    });

  function heading([label, { isNumber = false, hint }]: [string, Column]) {
    const isSorted = order.by === label;
    return (
      <th
        key={label}
        className={isNumber ? "number" : undefined}
        aria-sort={isSorted ? (order.isFalling ? "descending" : "ascending") : undefined}
      >
        <button
          type="button"
          className="sort"
          title={hint}
          onClick={() => setOrder({ by: label, isFalling: isSorted ? !order.isFalling : isNumber })}
        >
          {label}
          {isSorted && (order.isFalling ? <ArrowDown /> : <ArrowUp />)}
        </button>
      </th>
    );
  }

  return (
    <>
      <Failure error={action.error} />
      <div className="card flush">
        <div className="toolbar">
          <SearchField
            label="Search rules"
            placeholder="Search by name, description or state"
            value={search}
            onText={setSearch}
          />
          <div className="row found">
            <span className="muted" role="status">
              {selected.length > 0
                ? `${grouped(selected.length)} selected`
                : `${grouped(found.length)} of ${grouped(rules.length)}`}
            </span>
            {selected.length > 0 &&
              [true, false].map((enabled) => (
                <Button
                  key={String(enabled)}
                  disabled={action.busy}
                  onClick={() => enable(selected, enabled)}
                >
                  {enabled ? "Enable" : "Disable"}
                </Button>
              ))}
          </div>
        </div>
        {found.length === 0 ? (
          <Empty icon={Search} title="No rule fits the search" />
        ) : (
          <table className="rules">
            <thead>
              <tr>
                {canEdit && (
                  <td className="choose">
                    <input
                      type="checkbox"
                      aria-label="Select all that fit the search"
                      checked={selected.length > 0 && selected.length === selectable.length}
                      onChange={({ target }) => setTicked(new Set(target.checked ? selectable : []))}
                    />
                  </td>
                )}
                {Object.entries(COLUMNS).map(heading)}
                <th>
                  <span className="unseen">Actions</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {found.slice(0, shown).map((rule) => (
                <RuleRow
                  key={rule.id}
                  rule={rule}
                  run={action.run}
                  isSelected={selected.includes(rule.id)}
                  onSelect={(isOn) =>
                    setTicked(
                      new Set(isOn ? [...ticked, rule.id] : [...ticked].filter((id) => id !== rule.id)),
                    )
                  }
                  onEnable={(enabled) => enable([rule.id], enabled)}
                />
              ))}
            </tbody>
          </table>
        )}
      </div>
      {found.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show more</Button>}
      {toDisable && (
        <StopDialog
          verb="Disable"
          rules={toDisable}
          onConfirm={(drain) =>
            change(
              toDisable.map(({ id }) => id),
              false,
              drain,
            )
          }
          onClose={() => setToDisable(undefined)}
        />
      )}
    </>
  );
}
