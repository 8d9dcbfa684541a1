import {
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parseRuleText } from "@weir/authoring";
import { findRuleFiles, readText } from "@weir/authoring/node";
import { isObject, type RuleDocument } from "@weir/rule-schema";
import { UsageError } from "../failure.ts";

/** Leaves room for a number and the ending within the usual 255 bytes. */
const MAX_STEM_BYTES = 200;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/**
 * Brings a folder up to date and returns the files written. A rule stays in the file that holds it, since a
 * second file would repeat its id, and a file whose rules are current is not touched, so it keeps its comments.
 */
export async function pullInto(folder: string, documents: readonly RuleDocument[]): Promise<string[]> {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new UsageError(
      `${JSON.stringify(folder)} is a file. Name a folder, or redirect the output of "weir rules pull".`,
    );
  }
  mkdirSync(folder, { recursive: true });
  const stored = new Map<unknown, RuleDocument>(documents.map((document) => [document.id, document]));
  const homeless = new Set(documents);
  const contents = new Map<string, unknown>();

  for (const file of await findRuleFiles(folder)) {
    const { rules, diagnostics } = parseRuleText(await readText(file), file);
    const fault = diagnostics.find(({ severity }) => severity === "error");
    if (fault)
      throw new Error(`${file}:${fault.line}:${fault.column}: ${fault.message} Nothing was written.`);
    const held = rules.map(({ document }) => document);
    const current = held.map((document) => (isObject(document) && stored.get(document.id)) || document);
    for (const document of current) homeless.delete(document as RuleDocument);
    if (JSON.stringify(current) !== JSON.stringify(held))
      contents.set(file, current.length === 1 ? current[0] : current);
  }

  const taken = new Set(readdirSync(folder).map(folded));
  for (const document of homeless) {
    const stem = stemFor(String(document.id));
    let name = `${stem}.json`;
    for (let number = 2; taken.has(folded(name)); number++) name = `${stem}-${number}.json`;
    taken.add(folded(name));
    contents.set(join(folder, name), document);
  }

  for (const [file, content] of contents) replaceFile(file, `${JSON.stringify(content, null, 2)}\n`);
  return [...contents.keys()];
}

/** An id is any text, and must not lead out of the folder, hide its file or be refused by a file system. */
function stemFor(id: string): string {
  const characters = [...id.replace(/[^\p{L}\p{M}\p{N}_.-]|^[.-]/gu, "_")];
  while (Buffer.byteLength(characters.join("")) > MAX_STEM_BYTES) characters.pop();
  const stem = characters.join("");
  return stem === "" || RESERVED_ON_WINDOWS.test(stem) ? `_${stem}` : stem;
}

/** macOS and Windows take these as one name. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

/** A full disk must not leave half of a file that was whole. */
function replaceFile(file: string, text: string): void {
  const existing = existsSync(file);
  const target = existing ? realpathSync(file) : file;
  const draft = `${target}.${process.pid}.tmp`;
  writeFileSync(draft, text, { mode: existing ? statSync(target).mode : undefined });
  renameSync(draft, target);
}
