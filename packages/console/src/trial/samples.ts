import { isObject, type RuleTest } from "@weir/rule-schema";
import type { DraftPlace } from "../editor/drafts.ts";
import { valueAt } from "../model/paths.ts";
import { readStored, writeStored } from "../ui/storage.ts";
import type { Sample, SampleOptions } from "../worker/sample.ts";

/** A sample up to this many bytes survives a reload, in the tab's storage. */
const LARGEST_REMEMBERED = 500_000;

export function newSample(name: string, content: Blob | string, options: SampleOptions): Sample {
  return { id: Math.random(), name, content: new Blob([content]), options };
}

export const asLines = (events: readonly unknown[]): string =>
  events.map((event) => JSON.stringify(event)).join("\n");

export function sampleOfTest({ name, events, options, advanceTo }: RuleTest): Sample {
  return { ...newSample(`Test: ${name}`, asLines(events), { ...options }), isOwnInput: true, advanceTo };
}

/** Those of a document, valid or not, that can serve as samples. */
export function testsOf(document: unknown): RuleTest[] {
  const tests = valueAt(document, ["tests"]);
  return Array.isArray(tests) ? tests.filter((test) => isObject(test) && Array.isArray(test.events)) : [];
}

/** Only one is kept, so that samples cannot take the room of drafts. */
let latest: { place: string; sample: Sample } | undefined;

const nameOf = ({ page, name }: DraftPlace): string => `${page}.${name}`;

export async function rememberSample(place: DraftPlace, sample: Sample): Promise<void> {
  latest = { place: nameOf(place), sample };
  writeStored("sessionStorage", "sample", undefined);
  if (sample.content.size > LARGEST_REMEMBERED) return;
  const text = await sample.content.text();
  // A file in another encoding would not come back the same from text.
  if (latest.sample !== sample || text.includes("\uFFFD")) return;
  writeStored("sessionStorage", "sample", { place: nameOf(place), sample, text });
}

export function recallSample(place: DraftPlace): Sample | undefined {
  if (latest) return latest.place === nameOf(place) ? latest.sample : undefined;
  const stored = readStored<{ place: string; sample: Sample; text: string }>("sessionStorage", "sample");
  return stored?.place === nameOf(place) ? { ...stored.sample, content: new Blob([stored.text]) } : undefined;
}
