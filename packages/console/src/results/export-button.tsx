import { counted, grouped } from "@weir/authoring";
import { Download, X } from "lucide-react";
import { useEffect, useState } from "react";
import { ResultCsv } from "../model/result-table.ts";
import { type ResultPage, type ResultSearch, searchResults } from "../service/results.ts";
import { Button } from "../ui/controls.tsx";
import { download } from "../ui/download.ts";
import { toast } from "../ui/toast.tsx";

const BATCH = 2000;
/** A spreadsheet has little more than this many rows. */
const MOST_ROWS = 1_000_000;

interface ExportButtonProps {
  search: ResultSearch;
  disabled: boolean;
  run(action: () => Promise<void>): void;
}

/** Exports every result that fits the search, and not only the page that is shown. */
export function ExportButton({ search, disabled, run }: ExportButtonProps) {
  const [stop, setStop] = useState<AbortController>();
  const [count, setCount] = useState(0);
  useEffect(() => () => stop?.abort(), [stop]);

  async function exportAll() {
    const controller = new AbortController();
    const csv = new ResultCsv();
    setStop(controller);
    try {
      let page: ResultPage | undefined;
      while (page?.next !== null) {
        setCount(csv.size);
        page = await searchResults(search, page?.next, BATCH, controller.signal);
        csv.add(page.rows);
        if (csv.size > MOST_ROWS)
          throw new Error(
            `More than ${grouped(MOST_ROWS)} results fit the search. Export a shorter time, or one rule.`,
          );
      }
      download("results.csv", csv.lines(), "text/csv");
      toast(`Exported ${counted(csv.size, "result")}.`);
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      setStop(undefined);
    }
  }

  return stop ? (
    <Button icon={X} onClick={() => stop.abort()}>
      Stop the export ({grouped(count)} so far)
    </Button>
  ) : (
    <Button icon={Download} disabled={disabled} onClick={() => run(exportAll)}>
      Export as CSV
    </Button>
  );
}
