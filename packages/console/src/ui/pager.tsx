import { grouped } from "@weir/authoring";
import { ChevronLeft, ChevronRight } from "lucide-react";
import { Button } from "./controls.tsx";

interface PagerProps {
  /** How many rows stand before this page, and on it. */
  offset: number;
  count: number;
  total?: number;
  labels: [back: string, on: string];
  /** Each is absent where there is no such page. */
  onBack?(): void;
  onOn?(): void;
}

export function Pager({ offset, count, total, labels, onBack, onOn }: PagerProps) {
  return (
    <div className="card-foot">
      <p className="muted" role="status">
        {count > 0 &&
          `${grouped(offset + 1)} to ${grouped(offset + count)}${total === undefined ? "" : ` of ${grouped(total)}`}`}
      </p>
      <Button icon={ChevronLeft} disabled={!onBack} onClick={onBack}>
        {labels[0]}
      </Button>
      <Button disabled={!onOn} onClick={onOn}>
        {labels[1]}
        <ChevronRight />
      </Button>
    </div>
  );
}
