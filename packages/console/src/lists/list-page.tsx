import { counted, grouped } from "@weir/authoring";
import type { ListItem } from "@weir/rule-schema";
import { List, Plus, X } from "lucide-react";
import { useCallback, useState } from "react";
import { useSession } from "../app/session.ts";
import { rememberedAuthor } from "../saving/change.tsx";
import { addItems, changeItems, getItems, replaceItems } from "../service/lists.ts";
import type { RuleStatus } from "../service/rules.ts";
import { Button, Checkbox, IconButton, SearchField } from "../ui/controls.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Failure, Loading } from "../ui/states.tsx";
import { toast } from "../ui/toast.tsx";
import { useAction, useAsync, useSettled } from "../ui/use-async.ts";
import { quoted, valueText } from "../ui/wording.ts";
import { useItemsInput } from "./items-input.tsx";
import { SharedHead, SharedNotFound } from "./shared-head.tsx";

const PAGE = 48;

export function ListPage({ id }: { id: string }) {
  const { shared, canEdit } = useSession();
  const list = shared.find((it) => it.id === id && it.kind === "list");
  // As it was when the dialog opened, so that items which the user has not seen are not replaced.
  const [toAddTo, setToAddTo] = useState<RuleStatus>();
  if (!list) return <SharedNotFound kind="list" id={id} />;
  return (
    <div className="page narrow">
      <SharedHead of={list}>
        {canEdit && (
          <Button tone="primary" icon={Plus} onClick={() => setToAddTo(list)}>
            Add items
          </Button>
        )}
      </SharedHead>
      <Items list={list} />
      {toAddTo && <AddDialog list={toAddTo} onClose={() => setToAddTo(undefined)} />}
    </div>
  );
}

function Items({ list: { id, etag, items: total = 0 } }: { list: RuleStatus }) {
  const { canEdit, refresh } = useSession();
  const [view, setView] = useState({ search: "", offset: 0 });
  const search = useSettled(view.search, 200);
  const { offset } = view;
  const page = useAsync(
    useCallback(
      async (signal: AbortSignal) => ({
        etag,
        ...(await getItems(id, { search, offset, limit: PAGE }, signal)),
      }),
      [id, etag, search, offset],
    ),
  );
  const { run, error } = useAction();
  const { items, matching = 0 } = page.value ?? {};

  async function remove(item: ListItem) {
    await changeItems(id, { remove: [item] }, rememberedAuthor());
    await refresh();
    toast(`Removed ${quoted(item)}.`);
  }

  return (
    <>
      <Failure error={error ?? page.error} />
      <section className="card flush" aria-label="Items">
        <div className="toolbar">
          <SearchField
            label="Search the items"
            placeholder="Search"
            value={view.search}
            onText={(text) => setView({ search: text, offset: 0 })}
          />
          <span className="found muted">{counted(total, "item")}</span>
        </div>
        {!items && page.loading && <Loading />}
        {items?.length === 0 && (
          <Empty icon={List} title={total === 0 ? "The list is empty" : "No item here fits the search"} />
        )}
        <ul className="items" hidden={!items?.length}>
          {[...(items ?? []).entries()].map(([at, item]) => (
            <li key={`${at} ${item}`}>
              <code>{valueText(item)}</code>
              {canEdit && (
                <IconButton
                  icon={X}
                  label={`Remove ${valueText(item)}`}
                  onClick={() => run(() => remove(item))}
                />
              )}
            </li>
          ))}
        </ul>
        {items && (matching > PAGE || offset > 0) && (
          <Pager
            offset={offset}
            count={items.length}
            total={matching}
            labels={["Previous", "Next"]}
            onBack={offset > 0 ? () => setView({ ...view, offset: offset - PAGE }) : undefined}
            onOn={offset + PAGE < matching ? () => setView({ ...view, offset: offset + PAGE }) : undefined}
          />
        )}
      </section>
    </>
  );
}

function AddDialog({
  list: { id, etag, items: present = 0 },
  onClose,
}: {
  list: RuleStatus;
  onClose(): void;
}) {
  const { refresh } = useSession();
  const { items, controls } = useItemsInput();
  const [replaces, setReplaces] = useState(false);
  const { run, busy, error } = useAction();

  async function replace(list: string[]): Promise<string> {
    await replaceItems(id, list, etag, rememberedAuthor());
    return `The list now has ${counted(list.length, "item")}.`;
  }
  async function add(list: string[]): Promise<string> {
    const added = await addItems(id, list, rememberedAuthor());
    return `Added ${counted(added, "item")}.${added < list.length ? ` It had ${grouped(list.length - added)} already.` : ""}`;
  }
  async function confirm() {
    const done = await (replaces ? replace : add)(items ?? []);
    await refresh();
    onClose();
    toast(done);
  }

  return (
    <Dialog
      wide
      title={`Add items to ${id}`}
      onClose={onClose}
      actions={
        <Button
          tone={replaces ? "danger" : "primary"}
          disabled={busy || !items?.length}
          onClick={() => run(confirm)}
        >
          {replaces ? "Replace" : "Add"}
        </Button>
      }
    >
      {controls}
      {present > 0 && (
        <Checkbox checked={replaces} onChange={setReplaces}>
          Replace the {counted(present, "item")} that the list has now
        </Checkbox>
      )}
      <Failure error={error} />
    </Dialog>
  );
}
