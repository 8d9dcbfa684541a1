import type { ReadSettings } from "@weir/events";
import type { RuleTest } from "@weir/rule-schema";
import type { DraftPlace } from "../editor/drafts.ts";
import { patched } from "../model/paths.ts";
import { readStored, writeStored } from "../ui/storage.ts";
import type { Sample, SampleOptions } from "../worker/sample.ts";

/** A sample up to this many bytes survives a reload, in the tab's storage. */
const LARGEST_REMEMBERED = 500_000;

export const contentOf = (content: Blob | string) => ({ id: Math.random(), content: new Blob([content]) });

export function newSample(name: string, content: Blob | string, options: SampleOptions): Sample {
  return { ...contentOf(content), name, options };
}

export const asLines = (events: readonly unknown[]): string =>
  events.map((event) => JSON.stringify(event)).join("\n");

export function sampleOfTest({ name, events, options, advanceTo }: RuleTest): Sample {
  return { ...newSample(`Test: ${name}`, asLines(events), { ...options }), test: name, advanceTo };
}

/** Whatever decides how a sample is read. `undefined` clears a setting. */
export type SampleSettings = Omit<ReadSettings, "processingTime"> &
  Pick<SampleOptions, "lateness" | "tieBreaker" | "processingTime"> &
  Pick<Sample, "sort">;

export const settingsOf = ({ options, reading, sort }: Sample) => ({ ...options, ...reading, sort });

/** What the engine and a kept test understand too. Only the file reader knows the other settings, and Excel's days. */
const ENGINE_SETTINGS = [
  "timeField",
  "timeUnit",
  "timeFormat",
  "timeZone",
  "timeYear",
  "lateness",
  "tieBreaker",
  "processingTime",
];

export function withSettings(sample: Sample, changes: SampleSettings): Sample {
  // The time stands in one field or in several, so choosing one way drops the other.
  const other = changes.timeParts
    ? { timeField: undefined }
    : changes.timeField
      ? { timeParts: undefined }
      : {};
  const { sort, limits: _limits, ...settings } = patched(settingsOf(sample), { ...other, ...changes });
  const isEngines = ([name, value]: [string, unknown]) => ENGINE_SETTINGS.includes(name) && value !== "excel";
  const entries = Object.entries(settings);
  return {
    ...sample,
    sort: sort === true,
    options: patched(Object.fromEntries(entries.filter(isEngines)), { limits: sample.options.limits }),
    reading: {
      ...Object.fromEntries(entries.filter((entry) => !isEngines(entry))),
      limits: { ...sample.reading?.limits, ...changes.limits },
    },
  };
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
