import { grouped } from "@weir/authoring";
import type { SharedKind } from "@weir/rule-schema";
import { List, Plus } from "lucide-react";
import { useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { RemoveButton } from "../rules/remove-button.tsx";
import { Badge, Button } from "../ui/controls.tsx";
import { PageHead } from "../ui/page-head.tsx";
import { Empty } from "../ui/states.tsx";
import { capitalized } from "../ui/wording.ts";
import { NewConditionDialog, NewListDialog } from "./new-dialogs.tsx";
import { Readers } from "./shared-head.tsx";

export function ListsPage() {
  const { shared, canEdit } = useSession();
  const [creating, setCreating] = useState<SharedKind>();
  const close = () => setCreating(undefined);
  return (
    <div className="page">
      <PageHead title="Lists" about="Values and conditions that rules share. Changing one restarts no rule.">
        {canEdit && (
          <div className="row">
            <Button icon={Plus} onClick={() => setCreating("condition")}>
              New shared condition
            </Button>
            <Button tone="primary" icon={Plus} onClick={() => setCreating("list")}>
              New list
            </Button>
          </div>
        )}
      </PageHead>
      <div className="card flush">
        {shared.length === 0 ? (
          <Empty icon={List} title="No lists yet">
            <p>
              Paste or upload one, such as blocked addresses. A rule's condition can then say “is in the
              list”.
            </p>
          </Empty>
        ) : (
          <table className="rules">
            <thead>
              <tr>
                <th>Name</th>
                <th>Kind</th>
                <th className="number">Items</th>
                <th>Read by</th>
                <th>
                  <span className="unseen">Actions</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {shared.map((it) => (
                <tr key={it.id}>
                  <th scope="row">
                    <a href={linkTo({ page: it.kind, name: it.id })}>{it.id}</a>
                    <p className="muted">
                      {it.state === "invalid" ? it.diagnostics[0]?.message : it.description}
                    </p>
                  </th>
                  <td>
                    {it.state === "invalid" ? (
                      <Badge kind="invalid">Invalid</Badge>
                    ) : (
                      <Badge>{capitalized(it.kind)}</Badge>
                    )}
                  </td>
                  <td className="number" data-label={it.items === undefined ? undefined : "Items"}>
                    {it.items !== undefined && grouped(it.items)}
                  </td>
                  <td data-label="Read by">
                    <Readers of={it} />
                  </td>
                  <td className="actions">{canEdit && <RemoveButton of={it} />}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
      {creating === "list" && <NewListDialog onClose={close} />}
      {creating === "condition" && <NewConditionDialog onClose={close} />}
    </div>
  );
}
