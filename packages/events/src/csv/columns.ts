import type { PathPart } from "@weir/conditions";
import { quoted } from "../event-file-error.ts";
import type { FieldUse } from "../fields/field-uses.ts";
import type { Reading } from "../reading.ts";

/** A column as the current rules see it. */
export interface Column {
  index: number;
  /** The field that it fills: its own name, or the rules' spelling of it. */
  name: string;
  /** Further places, for rules that spell it otherwise or read `user.id` as a path. */
  aliases: PathPart[][];
  read: boolean;
  /** How rules use it. A key or a text keeps its exact spelling. */
  key: boolean;
  text: boolean;
  number: boolean;
}

export function fitColumns(reading: Reading, header: readonly string[], line: number): Column[] {
  const exact = new Set(header);
  const usesOf = groupByName(reading.fields());
  const taken = new Set<string>();
  const suffixes = new Map<string, number>();

  return header.map((written, index) => {
    const alike = usesOf.get(written.toLowerCase()) ?? [];
    const uses = alike.filter(({ name }) => name === written || !exact.has(name));
    let name = uses.some((use) => use.name === written) ? written : (uses[0]?.name ?? written);
    if (name === "") name = `column${index + 1}`;
    if (taken.has(name)) {
      const clash = `Two columns are called ${quoted(name)}.`;
      if (uses.length > 0) {
        const flags = `Or name them all with --skip-lines ${line} --columns.`;
        throw reading.refusal({ message: `${clash} Rename one.`, flags }, line);
      }
      const stem = name;
      while (taken.has(name) || exact.has(name)) {
        suffixes.set(stem, (suffixes.get(stem) ?? 1) + 1);
        name = `${stem}_${suffixes.get(stem)}`;
      }
      reading.warnOnce("repeated column", `${clash} The later one is read as ${quoted(name)}.`, line);
    }
    taken.add(name);

    const places = uses.map((use) => (use.literalFirst ? [use.name] : use.path));
    // A column of its own keeps its place: `user` is not replaced to make room for `user.id`.
    const others = places.filter((path) =>
      path.length > 1 ? !exact.has(String(path[0])) : path[0] !== name,
    );
    const aliases = [...new Map(others.map((path) => [JSON.stringify(path), path])).values()];
    const usedAs = (role: FieldUse["as"]) => uses.some((use) => use.as === role);
    return {
      index,
      name,
      aliases,
      read: uses.length > 0,
      key: usedAs("key"),
      text: usedAs("text"),
      number: usedAs("number"),
    };
  });
}

function groupByName(uses: readonly FieldUse[]): Map<string, FieldUse[]> {
  const groups = new Map<string, FieldUse[]>();
  for (const use of uses) {
    const name = use.name.toLowerCase();
    if (!groups.get(name)?.push(use)) groups.set(name, [use]);
  }
  return groups;
}
