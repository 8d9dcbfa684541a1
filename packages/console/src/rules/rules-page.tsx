import { FilePen, Plus } from "lucide-react";
import { useState } from "react";
import { goTo, linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { listDrafts } from "../editor/drafts.ts";
import { Button } from "../ui/controls.tsx";
import { PageHead } from "../ui/page-head.tsx";
import { RuleTable } from "./rule-table.tsx";
import { TemplateGallery } from "./template-gallery.tsx";

export function RulesPage() {
  const { rules, canEdit } = useSession();
  const [drafts] = useState(listDrafts);
  return (
    <div className="page">
      <PageHead
        title="Rules"
        heading={rules.length > 0 ? "Rules" : "No rules yet"}
        about={
          rules.length > 0
            ? "What this service looks for in its events."
            : "Start from a template, which comes with sample events to try it on, or build a rule of your own."
        }
      >
        {canEdit && (
          <Button tone="primary" icon={Plus} onClick={() => goTo({ page: "new" })}>
            New rule
          </Button>
        )}
      </PageHead>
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
