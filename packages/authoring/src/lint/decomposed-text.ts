import { spanOf } from "@weir/conditions";
import { brief } from "../report/wording.ts";
import { edit, replace, rewriting, textAt, valueAt } from "./edits.ts";
import { type ConditionSubject, type Finding, inEachNode } from "./subject.ts";

const COMBINING_ACCENT = /\p{L}[\u0300-\u036F\u3099\u309A]/u;
const TITLE = "Join the accents to their letters";

/** Text pasted from a PDF or a macOS file name may hold "é" as two characters, which equal no typed "é". */
export function decomposedText(subject: ConditionSubject): Finding[] {
  return inEachNode(subject, (node, { path, step }) => {
    const texts = node.kind === "literal" ? [node.value] : "path" in node ? node.path : [];
    return texts.filter(isDecomposed).map((text) => {
      const place = spanOf(node);
      const written = textAt(subject.document, place);
      const mended =
        written === undefined
          ? place && edit(TITLE, replace(place.path, composed(valueAt(subject.document, place.path))))
          : rewriting(
              subject.document,
              place,
              node.kind === "literal" ? JSON.stringify(text.normalize()) : written.normalize(),
            );
      return { ...describe(text), edit: mended && { ...mended, title: TITLE }, path, ...place, step };
    });
  });
}

/** One finding for a whole list, which may hold a million items. */
export function decomposedItems(items: readonly unknown[]): Finding[] {
  const first = items.find(isDecomposed);
  if (first === undefined) return [];
  const patch = items.flatMap((item, at) =>
    isDecomposed(item) ? replace(`/list/${at}`, item.normalize()) : [],
  );
  return [{ ...describe(first), edit: { title: TITLE, patch }, path: `/list/${items.indexOf(first)}` }];
}

function isDecomposed(text: unknown): text is string {
  return typeof text === "string" && COMBINING_ACCENT.test(text) && text !== text.normalize();
}

function composed(tree: unknown): unknown {
  return JSON.parse(JSON.stringify(tree), (_, value) => (isDecomposed(value) ? value.normalize() : value));
}

function describe(text: string): Pick<Finding, "code" | "message" | "fix"> {
  return {
    code: "decomposed-text",
    message: `${brief(text, 40)} has its accents as separate characters (Unicode NFD), so it differs from the same text as typed.`,
    fix: `Write ${brief(text.normalize(), 40)}, unless your events are decomposed too.`,
  };
}
