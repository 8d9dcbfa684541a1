import { counted } from "@weir/authoring";
import { structuredPatch } from "diff";
import { useMemo, useState } from "react";
import { Button } from "../ui/controls.tsx";

const FIRST_LINES = 300;
const TIMEOUT_MS = 300;

/** Lines that start with `+`, `-` or a space, and `@` between stretches. */
function differingLines(before: string, after: string): string[] {
  const [from = "", to = ""] = [before, after].map((text) => text && `${text}\n`);
  const patch = structuredPatch("", "", from, to, "", "", { context: 3, timeout: TIMEOUT_MS });
  if (patch) return patch.hunks.flatMap(({ lines }, at) => (at > 0 ? ["@", ...lines] : lines));
  return [...before.split("\n").map((line) => `-${line}`), ...after.split("\n").map((line) => `+${line}`)];
}

export function TextDiff({ label, before, after }: { label: string; before: string; after: string }) {
  const lines = useMemo(() => differingLines(before, after), [before, after]);
  const [shown, setShown] = useState(FIRST_LINES);
  if (lines.length === 0) return <p className="muted">Nothing differs.</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <figure className="diff" aria-label={label} tabIndex={0}>
      {[...lines.slice(0, shown).entries()].map(([at, line]) => {
        const Line = line[0] === "+" ? "ins" : line[0] === "-" ? "del" : "div";
        return <Line key={at}>{line === "@" ? "⋯" : `${line[0]} ${line.slice(1)}`}</Line>;
      })}
      {lines.length > shown && (
        <Button tone="quiet" onClick={() => setShown(lines.length)}>
          Show {counted(lines.length - shown, "more line")}
        </Button>
      )}
    </figure>
  );
}
