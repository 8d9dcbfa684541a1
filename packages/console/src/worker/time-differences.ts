/** A rule that works on a sample may fail on the service, if the two tell the time differently. */
import { counted } from "@weir/authoring";
import { parseDuration } from "@weir/rule-schema";
import { createLiveTimeReader } from "@weir/runtime";
import { READING_LABELS } from "../model/labels.ts";
import { isSame } from "../model/paths.ts";
import { durationWords } from "../model/sentence.ts";
import { quoted } from "../ui/wording.ts";
import { readSample } from "./read-sample.ts";
import type { SampleOptions, Trial } from "./sample.ts";

const TIME_READING = [
  "timeField",
  "timeParts",
  "timeUnit",
  "timeFormat",
  "timeZone",
  "timeYear",
  "dateOrder",
] as const;

/** One sentence for each difference. */
export async function timeDifferences({
  trial,
  service,
}: {
  trial: Trial;
  service: SampleOptions;
}): Promise<string[]> {
  const { sample, rule } = trial;
  const { events, taken, wasUnsorted } = await readSample(trial);
  const here: Record<string, unknown> = { ...sample.options, ...taken, ...sample.reading };
  const there: Record<string, unknown> = { ...service };
  const words = (value: unknown) => (value === undefined ? "not set" : quoted([value].flat().join(", ")));
  const differing = (names: readonly (keyof typeof READING_LABELS)[]) =>
    names
      .filter((name) => !isSame(here[name], there[name]))
      .map(
        (name) =>
          `“${READING_LABELS[name]}” is ${words(here[name])} for the sample, and ${words(there[name])} in the service.`,
      );

  const sentences: string[] = [];
  // The events of such a test stand for another rule's matches, which bring their time along.
  const isDerived = sample.test !== undefined && rule.from !== undefined;
  if (Boolean(service.processingTime) !== Boolean(sample.options.processingTime)) {
    sentences.push(
      service.processingTime
        ? "The service stamps events as they arrive, but the sample's own times were used."
        : "The sample's events were stamped as they came, but the service reads their own times.",
    );
  } else if (!service.processingTime && !isDerived) {
    // Each event is read as if it had just happened, since the service tells a number's unit by its clock.
    const timeOf = createLiveTimeReader(service);
    const clockAt = (time: number) => (time > 1e11 ? time : Date.now());
    const misread = events.filter(
      ({ event, time }) => time !== undefined && timeOf(event, clockAt(time), true) !== time,
    );
    if (misread.length > 0) {
      const count = counted(misread.length, "event");
      sentences.push(
        `The service would read another time, or none, from ${count} of the sample.`,
        ...differing(TIME_READING),
      );
    }
  }
  const [allowed = 0, allowedThere = 0] = [here, there].map(({ lateness }) => parseDuration(lateness));
  const lateness = (length: number) => (length > 0 ? durationWords(length) : "none");
  if (allowed !== allowedThere)
    sentences.push(
      `“${READING_LABELS.lateness}” is ${lateness(allowed)} for the sample, and ${lateness(allowedThere)} in the service.`,
    );
  if (wasUnsorted)
    sentences.push("The sample was out of order and has been sorted. The service takes events as they come.");
  return [...sentences, ...differing(["tieBreaker"])];
}
