import { FileQuestion, History } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import type { RuleStatus } from "../service/rules.ts";
import { Badge } from "../ui/controls.tsx";
import { Empty } from "../ui/states.tsx";

/** Links to the rules and conditions that read a list or a shared condition. */
export function Readers({ of: { readers = [] } }: { of: RuleStatus }) {
  const { shared } = useSession();
  if (readers.length === 0) return <span className="muted">no rule yet</span>;
  return readers.map((id, at) => (
    <Fragment key={id}>
      {at > 0 && ", "}
      <a href={linkTo({ page: shared.some((it) => it.id === id) ? "condition" : "rule", name: id })}>{id}</a>
    </Fragment>
  ));
}

export function SharedHead({ of, children }: { of: RuleStatus; children: ReactNode }) {
  return (
    <div className="page-head">
      <title>{`${of.id} · Weir`}</title>
      <div>
        <div className="row">
          <h1>{of.id}</h1>
          <Badge>Version {of.version}</Badge>
        </div>
        {of.kind === "list" && <p>{of.description}</p>}
        <p className="muted">
          Read by <Readers of={of} />. A change holds from the next event on, and restarts no rule.
        </p>
      </div>
      <div className="row">
        <a className="button quiet" href={linkTo({ page: "history", name: of.id })}>
          <History />
          History
        </a>
        {children}
      </div>
    </div>
  );
}

export function SharedNotFound({ kind, id }: { kind: string; id: string }) {
  return (
    <div className="page">
      <title>Not found · Weir</title>
      <h1 className="unseen">Not found</h1>
      <Empty icon={FileQuestion} title={`There is no ${kind} “${id}”`}>
        <p>
          <a href={linkTo({ page: "lists" })}>See all lists</a>, or{" "}
          <a href={linkTo({ page: "history", name: id })}>look for it in the history</a>.
        </p>
      </Empty>
    </div>
  );
}
