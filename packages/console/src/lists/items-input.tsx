import { counted, grouped } from "@weir/authoring";
import { decodeText } from "@weir/events";
import { DEFAULT_RULE_LIMITS } from "@weir/rule-schema";
import { useCallback, useState } from "react";
import { useSession } from "../app/session.ts";
import { guessLayout, LAYOUTS, type Layout, readItems } from "../model/list-items.ts";
import { Button, Labelled, SelectField } from "../ui/controls.tsx";
import { FileButton } from "../ui/file-button.tsx";
import { Failure } from "../ui/states.tsx";
import { useAction, useAsync } from "../ui/use-async.ts";
import { quoted } from "../ui/wording.ts";

/** A text area takes seconds to lay out megabytes. */
const LARGEST_EDITED = 200_000;
const LARGEST_FILE = 200_000_000;
const ITEMS_PREVIEWED = 4;

/** The controls for pasting or uploading items, and the items that they hold. Those are undefined while being read. */
export function useItemsInput() {
  const [source, setSource] = useState<{ text: string; file?: string }>({ text: "" });
  const [chosen, setChosen] = useState<{ layout?: Layout; column?: string }>({});
  const layout = chosen.layout ?? guessLayout(source.text, source.file);
  const read = useAsync(
    useCallback(() => readItems(source.text, layout, chosen.column), [source, layout, chosen.column]),
  );
  const most = useSession().status.engine.limits?.listItems ?? DEFAULT_RULE_LIMITS.listItems;
  const count = read.value?.items.length ?? 0;
  const error =
    read.error ??
    (count > most
      ? new Error(`These are ${grouped(count)} items, and a list holds at most ${grouped(most)}.`)
      : undefined);
  const items = read.loading || error ? undefined : read.value?.items;
  const { columns = [], column = "" } = read.value ?? {};
  const opening = useAction();

  async function open(file: File) {
    if (file.size > LARGEST_FILE)
      throw new Error(`${file.name} is larger than 200 MB, which no list can hold.`);
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (text.includes("\0"))
      throw new Error(`${file.name} is not text. Save it as CSV, or with one item on each line.`);
    setSource({ text, file: file.name });
    setChosen({});
  }

  const controls = (
    <>
      {source.text.length > LARGEST_EDITED ? (
        <p>
          <strong>{source.file ?? "The pasted text"}</strong> is too long to be edited here.{" "}
          <Button onClick={() => setSource({ text: "" })}>Clear</Button>
        </p>
      ) : (
        <Labelled label="Items">
          {(id) => (
            <textarea
              id={id}
              className="code items-text"
              wrap="off"
              spellCheck={false}
              placeholder="Paste or type them, one on each line"
              value={source.text}
              onChange={({ target }) => setSource({ ...source, text: target.value })}
              onPaste={(event) => {
                const text = event.clipboardData.getData("text");
                if (text.length <= LARGEST_EDITED) return;
                event.preventDefault();
                setSource({ text: source.text ? `${source.text}\n${text}` : text });
              }}
            />
          )}
        </Labelled>
      )}
      <div className="settings ends">
        <FileButton onFile={(file) => opening.run(() => open(file))}>Upload a file</FileButton>
        <SelectField
          label="Read as"
          value={layout}
          choices={Object.entries(LAYOUTS)}
          onChoose={(next) => setChosen({ layout: next as Layout })}
        />
        {layout === "table" && (
          <SelectField
            label="Column"
            value={column}
            choices={columns.map((name) => [name, name])}
            onChoose={(next) => setChosen({ ...chosen, column: next })}
          />
        )}
      </div>
      <Failure error={opening.error ?? error} />
      <p className="muted" role="status">
        {items && counted(items.length, "item")}
        {items &&
          items.length > 0 &&
          `: ${items
            .slice(0, ITEMS_PREVIEWED)
            .map((item) => quoted(item.slice(0, 60)))
            .join(", ")}`}
        {items && items.length > ITEMS_PREVIEWED && ", …"}
      </p>
    </>
  );
  return { items, controls };
}
