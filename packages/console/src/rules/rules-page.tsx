import { grouped } from "@weir/authoring";
import { FilePen, Plus, Search } from "lucide-react";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { BLANK_RULE, listDrafts, openNewDraft } from "../editor/drafts.ts";
import { Button } from "../ui/controls.tsx";
import { Empty, Failure } from "../ui/states.tsx";
import { useAction } from "../ui/use-async.ts";
import { RuleRow } from "./rule-row.tsx";
import { TemplateGallery } from "./template-gallery.tsx";

const PAGE = 100;

export function RulesPage() {
  const { rules, canEdit } = useSession();
  const [drafts] = useState(listDrafts);
  return (
    <div className="page">
      <title>Rules · Weir</title>
      <div className="page-head">
        <div>
          <h1>{rules.length > 0 ? "Rules" : "No rules yet"}</h1>
          <p className="muted">
            {rules.length > 0
              ? "What this service looks for in its events."
              : "Start from a template, which comes with sample events to try it on, or build a rule of your own."}
          </p>
        </div>
        {canEdit && (
          <Button tone="primary" icon={Plus} onClick={() => openNewDraft(BLANK_RULE, rules)}>
            New rule
          </Button>
        )}
      </div>
      {drafts.length > 0 && (
        <nav className="row" aria-label="Unsaved drafts">
          <span className="muted">Unsaved drafts</span>
          {drafts.map(({ route, label }) => (
            <a key={linkTo(route)} className="chip" href={linkTo(route)}>
              <FilePen />
              {label}
            </a>
          ))}
        </nav>
      )}
      {rules.length > 0 ? <RuleTable /> : <TemplateGallery />}
    </div>
  );
}

function RuleTable() {
  const { rules } = useSession();
  const [search, setSearch] = useState("");
  const [shown, setShown] = useState(PAGE);
  const action = useAction();
  const words = search.toLowerCase().split(/\s+/);
  const found = rules.filter(({ id, description = "", state }) => {
    const text = `${id} ${description} ${state}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });

  return (
    <>
      <Failure error={action.error} />
      <div className="card flush">
        <div className="toolbar">
          <label className="search">
            <Search />
            <input
              type="search"
              aria-label="Search rules"
              placeholder="Search by name, description or state"
              value={search}
              onChange={(event) => setSearch(event.target.value)}
            />
          </label>
          <span className="found muted" role="status">
            {grouped(found.length)} of {grouped(rules.length)}
          </span>
        </div>
        {found.length === 0 ? (
          <Empty icon={Search} title="No rule fits the search" />
        ) : (
          <table className="rules">
            <thead>
              <tr>
                <th>Rule</th>
                <th>State</th>
                <th className="number">Version</th>
                <th className="number">Matches</th>
                <th className="number">Partial matches</th>
                <th>
                  <span className="unseen">Actions</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {found.slice(0, shown).map((rule) => (
                <RuleRow key={rule.id} rule={rule} run={action.run} />
              ))}
            </tbody>
          </table>
        )}
      </div>
      {found.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show more</Button>}
    </>
  );
}
