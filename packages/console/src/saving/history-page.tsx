import { documentKind } from "@weir/rule-schema";
import { ArrowLeft, History, RotateCcw } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { describeChanges, itemWords } from "../model/change-words.ts";
import { patched } from "../model/paths.ts";
import { isRefusal } from "../service/client.ts";
import { getHistory, type RuleVersion, rollBack, validateOnService } from "../service/rules.ts";
import { Badge, Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { PageHead } from "../ui/page-head.tsx";
import { Empty, Failure, Loading } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useAsync } from "../ui/use-async.ts";
import { capitalized, clockText } from "../ui/wording.ts";
import { describeChange, rememberedAuthor } from "./change.tsx";
import { ChangeView } from "./change-view.tsx";
import { PartialMatchEffect, usePartialMatchEffect } from "./effects.tsx";

const PAGE = 20;

/** The history abridges a long list, so its items are told by the service's own counts. */
function listSentences(version: RuleVersion, earlier: RuleVersion | undefined): string[] | undefined {
  const { added = 0, removed = 0, differences = [], document } = version;
  if (!document || documentKind(document) !== "list") return undefined;
  const items = (side: "before" | "after") =>
    differences.flatMap((it) => (it.path.startsWith("/list/") && it[side] !== undefined ? [it[side]] : []));
  const emptied = (of: unknown) => of && patched(of, { list: [] });
  return [
    ...describeChanges(emptied(earlier?.document), emptied(document)),
    ...itemWords("added", added, items("after")),
    ...itemWords("removed", removed, items("before")),
  ];
}

interface Rollback {
  id: string;
  to: RuleVersion;
  /** The version that the user saw as the newest. */
  from: RuleVersion;
  etag: string | undefined;
}

export function HistoryPage({ id }: { id: string }) {
  const { rules, shared, canEdit } = useSession();
  const { etag, kind = "rule" } = [...rules, ...shared].find((it) => it.id === id) ?? {};
  const [shown, setShown] = useState(PAGE);
  const [rollback, setRollback] = useState<Rollback>();
  // One more than is shown, for the oldest to differ from.
  const load = useCallback(
    async (signal: AbortSignal) => ({ etag, versions: await getHistory(id, shown + 1, signal) }),
    [id, shown, etag],
  );
  const { value, error, loading, reload } = useAsync(load);
  const versions = value?.versions ?? [];
  const [newest] = versions;

  return (
    <div className="page narrow">
      <PageHead
        title={`History of ${id}`}
        about="Rolling back stores an old version as a new one, so nothing is ever lost."
      >
        {etag && (
          <a className="button" href={linkTo({ page: kind, name: id })}>
            <ArrowLeft />
            Back to the {kind}
          </a>
        )}
      </PageHead>
      {!isRefusal(error, "not-found") && <Failure error={error} retry={reload} />}
      {!newest && (loading ? <Loading /> : <Empty icon={History} title="No version of it is known" />)}
      {newest &&
        versions.slice(0, shown).map((version, at) => (
          <section
            key={`${version.version} ${version.time}`}
            className="card stack"
            aria-label={`Version ${version.version}`}
          >
            <div className="page-head">
              <div>
                <h2 className="row">
                  Version {version.version}
                  {at === 0 && etag ? (
                    <Badge kind="enabled">Current</Badge>
                  ) : (
                    <Badge>{capitalized(version.action)}</Badge>
                  )}
                </h2>
                <p className="muted">
                  {clockText(version.time)}
                  {version.author && ` · ${version.author}`}
                </p>
              </div>
              {canEdit && at > 0 && version.document !== null && (
                <Button
                  icon={RotateCcw}
                  onClick={() => setRollback({ id, to: version, from: newest, etag: value?.etag })}
                >
                  Roll back to this…
                </Button>
              )}
            </div>
            {version.note && <p>{version.note}</p>}
            <ChangeView
              label={`Changes of version ${version.version}`}
              before={versions[at + 1]?.document}
              after={version.document}
              sentences={listSentences(version, versions[at + 1])}
            />
          </section>
        ))}
      {versions.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show older versions</Button>}
      {rollback && <RollbackDialog {...rollback} onClose={() => setRollback(undefined)} />}
    </div>
  );
}

function RollbackDialog({ id, to, from, etag, onClose }: Rollback & { onClose(): void }) {
  const { refresh } = useSession();
  const isRule = documentKind(to.document) === "rule";
  const validation = useAsync(
    useMemo(
      () => (isRule ? (signal: AbortSignal) => validateOnService(to.document, signal) : undefined),
      [isRule, to],
    ),
  );
  const effect = usePartialMatchEffect(id, to.document, validation.value);
  const { drain, isCounting } = effect.draining;
  const { run, busy, error } = useAction();

  async function confirm() {
    const how = {
      etag,
      drain,
      author: rememberedAuthor(),
      note: `Back to version ${to.version}`,
    };
    const changed = await rollBack(id, to.version, how);
    await refresh();
    onClose();
    toast(describeChange("Restored", changed));
  }

  return (
    <Dialog
      wide
      title={`Roll back to version ${to.version}?`}
      onClose={onClose}
      actions={
        <Button
          tone="primary"
          disabled={busy || validation.loading || isCounting}
          onClick={() => run(confirm)}
        >
          Roll back
        </Button>
      }
    >
      <Failure error={error ?? validation.error} />
      {isRule && <PartialMatchEffect {...effect} isNew={!etag} />}
      <h3>What changes</h3>
      <ChangeView label="What changes" before={from.document} after={to.document} />
    </Dialog>
  );
}
