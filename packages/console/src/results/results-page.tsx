import { RefreshCw, SearchX } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import { type ResultSearch, searchResults } from "../service/results.ts";
import { Button, TextField } from "../ui/controls.tsx";
import { PageHead } from "../ui/page-head.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Failure, Loading, Notice } from "../ui/states.tsx";
import { useAction, useAsync, useSettled } from "../ui/use-async.ts";
import { ExportButton } from "./export-button.tsx";
import { ResultFilters } from "./result-filters.tsx";
import { ResultTable } from "./result-table.tsx";

const PAGE = 50;

/** The inputs give a time without a zone, which the console always means as UTC. */
const inUtc = (local: string): string => local && `${local}:00Z`;

export function ResultsPage({ rule = "" }: { rule?: string }) {
  const [typed, setTyped] = useState<ResultSearch>({ rule, key: "", type: "", from: "", to: "" });
  const settled = useSettled(typed, 250);
  const search = useMemo(() => ({ ...settled, from: inUtc(settled.from), to: inUtc(settled.to) }), [settled]);
  // The cursor of each page on the way to this one. Another search starts at its newest again.
  const [paging, setPaging] = useState({ search, cursors: [] as string[] });
  const cursors = paging.search === search ? paging.cursors : [];
  const before = cursors.at(-1);
  const page = useAsync(
    useCallback(
      // One more than is shown tells whether an older page has anything.
      (signal: AbortSignal) => searchResults(search, before, PAGE + 1, signal),
      [search, before],
    ),
  );
  const rows = page.value?.rows.slice(0, PAGE);
  const older = page.value?.rows[PAGE] && rows?.at(-1)?.cursor;
  const isStale = page.loading || typed !== settled || page.error !== undefined;
  const [halfTyped, setHalfTyped] = useState({ from: false, to: false });
  const exporting = useAction();

  const time = (name: "from" | "to", label: string) => (
    <TextField
      label={label}
      type="datetime-local"
      max="9999-12-31T23:59"
      value={typed[name]}
      aria-invalid={halfTyped[name]}
      // A day without its time of day gives no value and no change, and would be passed over in silence.
      onBlur={({ target }) => setHalfTyped({ ...halfTyped, [name]: target.validity.badInput })}
      onChange={({ target }) => setTyped({ ...typed, [name]: target.value })}
    />
  );

  return (
    <div className="page">
      <PageHead title="Results" about="Every result that the service still keeps, newest first.">
        <div className="row">
          <Button
            icon={RefreshCw}
            onClick={() => (before ? setPaging({ search, cursors: [] }) : page.reload())}
          >
            Refresh
          </Button>
          <ExportButton search={search} disabled={isStale || !rows?.length} run={exporting.run} />
        </div>
      </PageHead>
      <Failure error={page.error ?? exporting.error} retry={page.error && page.reload} />
      {(halfTyped.from || halfTyped.to) && (
        <Notice kind="warning">A date needs its time of day too. Until then, the search ignores it.</Notice>
      )}
      <section className="card flush" aria-label="Stored results">
        <div className="toolbar filters">
          <ResultFilters filter={typed} onChange={(changes) => setTyped({ ...typed, ...changes })} />
          {time("from", "From (UTC)")}
          {time("to", "Before (UTC)")}
        </div>
        {!rows?.length && page.loading && <Loading>Searching…</Loading>}
        {rows?.length === 0 && !page.loading && (
          <Empty icon={SearchX} title="No stored result fits">
            {typed.key && <p>A key is found by its whole text, with capitals as they are.</p>}
          </Empty>
        )}
        {rows && rows.length > 0 && <ResultTable rows={rows} isStale={isStale} />}
        {rows && rows.length + cursors.length > 0 && (
          <Pager
            offset={cursors.length * PAGE}
            count={rows.length}
            labels={["Newer", "Older"]}
            onBack={
              before && !page.loading ? () => setPaging({ search, cursors: cursors.slice(0, -1) }) : undefined
            }
            onOn={older && !isStale ? () => setPaging({ search, cursors: [...cursors, older] }) : undefined}
          />
        )}
      </section>
    </div>
  );
}
