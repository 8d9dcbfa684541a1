import { counted, grouped } from "@weir/authoring";
import { Pause, Play, Radio } from "lucide-react";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { ResultFilters } from "../results/result-filters.tsx";
import { Button } from "../ui/controls.tsx";
import { PageHead } from "../ui/page-head.tsx";
import { Empty, Loading, Notice } from "../ui/states.tsx";
import { useSettled } from "../ui/use-async.ts";
import { LiveResult } from "./live-result.tsx";
import { RateChart } from "./rate-chart.tsx";
import { type LiveResults, useLiveResults } from "./use-live-results.ts";

function Totals() {
  const { totals } = useSession().status;
  const tiles = [
    ["Events", totals.events, ""],
    ["Matches", totals.matches, ""],
    ["Timeouts", totals.timeouts, ""],
    ["Partial matches", totals.partialMatches, ""],
    ["Late events", totals.late, "late"],
    ["Bad events", totals.rejected + totals.errors, "error"],
  ] as const;
  return (
    <dl className="tiles">
      {tiles.map(([label, count, kind]) => (
        <div key={label} className="card">
          <dt>{label}</dt>
          <dd className={count > 0 ? kind : ""}>{grouped(count)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function LivePage({ rule = "" }: { rule?: string }) {
  const [typed, setTyped] = useState({ rule, key: "", type: "" });
  const filter = useSettled(typed, 250);
  const live = useLiveResults(filter);
  const [held, setHeld] = useState<{ live: LiveResults; filter: object }>();
  const paused = held?.filter === filter ? held.live : undefined;
  const { results } = paused ?? live;
  const pause = () => setHeld({ live: paused ?? live, filter });

  return (
    <div className="page">
      <PageHead
        title="Live results"
        about={
          <>
            The totals are the whole service's. The chart and the list follow the filters. For earlier ones,
            see <a href={linkTo({ page: "results", name: typed.rule })}>all stored results</a>.
          </>
        }
      />
      <Totals />
      <RateChart rates={live.rates} />
      {live.error && (
        <Notice kind="warning">
          {live.error.message} Trying again; the stream goes on where it stopped.
        </Notice>
      )}
      {live.missed > 0 && (
        <Notice kind="warning">{counted(live.missed, "result")} went by too fast to be shown here.</Notice>
      )}
      <section className="card flush" aria-label="Results">
        <div className="toolbar filters">
          <ResultFilters filter={typed} onChange={(changes) => setTyped({ ...typed, ...changes })} />
          <Button icon={paused ? Play : Pause} onClick={paused ? () => setHeld(undefined) : pause}>
            {paused
              ? `Resume${live.count > paused.count ? ` (${grouped(live.count - paused.count)} new)` : ""}`
              : "Pause"}
          </Button>
        </div>
        {!results && <Loading />}
        {results?.length === 0 && (
          <Empty icon={Radio} title="Waiting for results">
            <p>
              They appear here as they happen. Send events to{" "}
              <code>POST {new URL("v1/events", location.href).href}</code>
            </p>
          </Empty>
        )}
        <ul className="live-results">
          {results?.map(({ number, result }) => (
            // Opening one holds the list still, so that it does not move away while it is read.
            <LiveResult key={number} result={result} onOpen={pause} />
          ))}
        </ul>
      </section>
    </div>
  );
}
