import { ArrowLeft, History, RotateCcw } from "lucide-react";
import { useCallback, useState } from "react";
import { linkTo } from "../app/route.ts";
import { useSession } from "../app/session.ts";
import { formatJson } from "../model/json-text.ts";
import { isRefusal } from "../service/client.ts";
import { getHistory, type RuleVersion, rollBack, validateOnService } from "../service/rules.ts";
import { Badge, Button } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Empty, Failure, Loading } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useAsync } from "../ui/use-async.ts";
import { capitalized, timeText } from "../ui/wording.ts";
import { describeChange, rememberedAuthor } from "./change.tsx";
import { PartialMatchEffect } from "./effects.tsx";
import { TextDiff } from "./text-diff.tsx";

const PAGE = 20;

function textOf(version: RuleVersion | undefined): string {
  const document = version?.document ?? "";
  return typeof document === "string" ? document : formatJson(document);
}

interface Rollback {
  id: string;
  to: RuleVersion;
  /** The version that the user saw as the newest. */
  from: RuleVersion;
  etag: string | undefined;
}

export function HistoryPage({ id }: { id: string }) {
  const { rules, canEdit } = useSession();
  const etag = rules.find((rule) => rule.id === id)?.etag;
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
      <title>{`History of ${id} · Weir`}</title>
      <div className="page-head">
        <div>
          <h1>History of {id}</h1>
          <p className="muted">Rolling back stores an old version as a new one, so nothing is ever lost.</p>
        </div>
        {etag && (
          <a className="button" href={linkTo({ page: "rule", name: id })}>
            <ArrowLeft />
            Back to the rule
          </a>
        )}
      </div>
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
                  {timeText(Math.floor(Date.parse(version.time) / 1000) * 1000)} UTC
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
            <TextDiff
              label={`Changes of version ${version.version}`}
              before={textOf(versions[at + 1])}
              after={textOf(version)}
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
  const validation = useAsync(
    useCallback((signal: AbortSignal) => validateOnService(to.document, signal), [to]),
  );
  const [drain, setDrain] = useState(false);
  const { run, busy, error } = useAction();

  async function confirm() {
    const how = { etag, drain, author: rememberedAuthor(), note: `Back to version ${to.version}` };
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
        <Button tone="primary" disabled={busy} onClick={() => run(confirm)}>
          Roll back
        </Button>
      }
    >
      <Failure error={error ?? validation.error} />
      <PartialMatchEffect validation={validation.value} isNew={!etag} drain={drain} onDrain={setDrain} />
      <h3>What changes</h3>
      <TextDiff label="What changes" before={textOf(from)} after={textOf(to)} />
    </Dialog>
  );
}
