/** Decides whether a file's JSON objects are the events, or wrap a list of them. */

import { remedy } from "../advice.ts";
import { quoted, shellWord } from "../event-file-error.ts";
import { type FieldUse, timeFieldsOf, valueOfField } from "../fields/field-uses.ts";
import type { Reading } from "../reading.ts";
import type { Flow } from "../text/stream-decoder.ts";
import { isEventObject } from "./json-event.ts";
import { ValueSample } from "./value-sample.ts";

/** Where the events stand. An empty path is the objects themselves. */
export interface Wrapping {
  /** Names joined by dots. Lists on the way need no mention. */
  path: string;
  /** `found`: an object without the list is an event itself. `otlp`: each item holds many events. */
  kind: "given" | "found" | "otlp";
}

interface Place {
  path: string;
  /** As a person would write it, with `[]` after each list. */
  written: string;
  objects: object[];
}

const UNWRAPPED: Wrapping = { path: "", kind: "found" };
const SAMPLE = 100;
/** Characters after which a wrapper of a known kind is opened without waiting for its end. */
export const EARLY_LOOK = 2 ** 17;
const DEEPEST = 6;
const MOST_PLACES = 500;
const MOST_OBJECTS = 5000;
/** CloudTrail, Elasticsearch, Azure Monitor and API pages. */
const KNOWN_LISTS = ["Records", "hits.hits._source", "records", "data"];

export class WrapperFinder {
  readonly #reading: Reading;
  readonly #sample: ValueSample;
  readonly #line: number;
  /** The objects that are being judged. */
  #tops: object[];
  #firstSeemsWrapper = false;
  #lookedEarly = false;

  constructor(reading: Reading, linewise: boolean, line: number) {
    this.#reading = reading;
    this.#sample = new ValueSample(linewise, reading.limits.eventDepth);
    this.#tops = this.#sample.objects;
    this.#line = line;
  }

  /** Undefined while more text is needed. */
  find(text: string, flow: Flow): Wrapping | undefined {
    const { options, limits } = this.#reading;
    if (options.eventsPath !== undefined) return { path: plainPath(options.eventsPath), kind: "given" };
    const sample = this.#sample;
    const end = Math.min(text.length, limits.eventSize);
    const isFull = flow === "end" || text.length > end;
    if (!this.#firstSeemsWrapper) {
      const known = !this.#lookedEarly && end > EARLY_LOOK ? this.#lookEarly(text) : undefined;
      if (known !== undefined) return known;
      sample.read(text, 1, end);
      if (sample.ended === 0 && !isFull) return undefined;
      if (sample.ended === 0) sample.addUnfinished(text);
      const otlp = this.#otlpIn(sample.objects[0]);
      if (otlp !== undefined) return otlp;
      if (this.#bestPlaces(true).length === 0) return UNWRAPPED;
      this.#firstSeemsWrapper = true;
    }
    // One event with a list in it may stand among others that have the rules' fields themselves.
    sample.read(text, SAMPLE, end);
    return sample.ended < SAMPLE && !isFull && flow === "more" ? undefined : this.#choose();
  }

  /** A wrapper of a known kind need not be held up to the size limit in case its own fields follow the list. */
  #lookEarly(text: string): Wrapping | undefined {
    this.#lookedEarly = true;
    const start = new ValueSample(false, this.#reading.limits.eventDepth);
    start.read(text, 1, EARLY_LOOK);
    if (start.ended > 0) return undefined;
    start.addUnfinished(text);
    this.#tops = start.objects;
    const isKnown = this.#bestPlaces(false).some(({ path }) => path !== "data" && KNOWN_LISTS.includes(path));
    const known = this.#otlpIn(start.objects[0]) ?? (isKnown ? this.#choose() : undefined);
    this.#tops = this.#sample.objects;
    return known;
  }

  #otlpIn(first: object | undefined): Wrapping | undefined {
    const path = ["resourceLogs", "resource_logs"].find((name) =>
      Array.isArray(Reflect.get(first ?? {}, name)),
    );
    return path === undefined || this.#isRead(path) ? undefined : { path, kind: "otlp" };
  }

  #choose(): Wrapping {
    const reading = this.#reading;
    const places = this.#bestPlaces(false);
    const [first] = places;
    const pathOf = ({ written }: Place) => written.replace(/\[\]$/, "");
    const remedyOf = (place: Place) =>
      remedy(`Read the items of ${quoted(pathOf(place))} as the events`, { eventsPath: pathOf(place) });
    if (first === undefined) {
      const [rival] = this.#bestPlaces(true);
      if (rival === undefined) return UNWRAPPED;
      const message = `The items of ${quoted(pathOf(rival))} have the rules' fields too, but the objects around them were taken as the events.`;
      const flags = `If the items are the events, add --events-path ${shellWord(pathOf(rival))}.`;
      reading.warnOnce("wrapper", { message, flags, remedies: [remedyOf(rival)] }, this.#line);
      return UNWRAPPED;
    }
    const chosen = places.length === 1 ? first : places.find(({ path }) => KNOWN_LISTS.includes(path));
    if (chosen === undefined) {
      const message = `The rules' fields stand in the items of several lists: ${places
        .slice(0, 8)
        .map((place) => quoted(pathOf(place)))
        .join(", ")}.`;
      const flags = `Say which holds the events, as in --events-path ${shellWord(pathOf(first))}.`;
      throw reading.refusal({ message, flags, remedies: places.slice(0, 8).map(remedyOf) }, this.#line);
    }
    const eventsPath = pathOf(chosen);
    const message = `Took the items of ${quoted(eventsPath)} as the events.`;
    const flags = `Add --events-path ${shellWord(eventsPath)} to say so.`;
    const remedies = [remedy("Read the objects around them as the events", { eventsPath: "$" })];
    reading.warnOnce("wrapper", { message, flags, remedies, taken: { eventsPath } }, this.#line);
    return { path: chosen.path, kind: "found" };
  }

  /** The lists whose items have more of the rules' fields than the objects at the top, or with `orEqual` as many. */
  #bestPlaces(orEqual: boolean): Place[] {
    const reading = this.#reading;
    const tops = this.#tops;
    const uses = [...new Map(reading.fields().map((use) => [use.name, use])).values()];
    const times = uses.filter(({ name }) => timeFieldsOf(reading.options).includes(name));
    const fields = uses.filter((use) => !times.includes(use));
    if (reading.options.rules === undefined && !reading.needsTime()) return [];
    const places = placesIn(tops).filter(({ path }) => !this.#isRead(path));
    if (places.length === 0) return [];

    const atTop = fieldsIn(tops, fields);
    const topHasTime = fieldsIn(tops, times).length > 0;
    if (topHasTime && atTop.length > 0) return [];
    const score = ({ objects }: Place) => {
      const had = fieldsIn(objects, fields);
      return atTop.every((use) => had.includes(use)) ? had.length : 0;
    };
    const scores = places.map(score);
    const best = Math.max(...scores);
    if (best > atTop.length || (orEqual && best > 0))
      return outermost(places.filter((_, at) => scores[at] === best));
    if (atTop.length > 0 || topHasTime) return [];
    // A field such as `errorCode` is rare, and one file of many may lack it.
    const hasTime = ({ objects }: Place) => reading.needsTime() && fieldsIn(objects, times).length > 0;
    const isKnown = ({ path }: Place) =>
      KNOWN_LISTS.includes(path) &&
      (path.startsWith("hits.") || tops.every((top) => Object.keys(top).length === 1));
    return outermost(places.filter((place) => hasTime(place) || (fields.length > 0 && isKnown(place))));
  }

  /** A rule that reads into a list, as `any(items, …)` does, means the object around it. */
  #isRead(path: string): boolean {
    const isSameList = (name: string) => `${path}.`.startsWith(`${name}.`) || name.startsWith(`${path}.`);
    const tops = this.#tops;
    return this.#reading.fields().some((use) => {
      const name = use.path.filter((part) => typeof part === "string").join(".");
      return isSameList(name) && fieldsIn(tops, [use]).length > 0;
    });
  }
}

/** `hits.hits[]._source` and `$.data[*]` as names alone. */
function plainPath(written: string): string {
  return written.replace(/\[\*?\]/g, "").replace(/^\$(\.|$)|^\./, "");
}

function fieldsIn(objects: readonly object[], uses: readonly FieldUse[]): FieldUse[] {
  return uses.filter((use) => objects.some((object) => valueOfField(object, use) !== undefined));
}

function outermost(places: Place[]): Place[] {
  return places.filter(({ path }) => !places.some((other) => path.startsWith(`${other.path}.`)));
}

/** Every place in or under a list at which objects stand, the outer ones first. */
function placesIn(tops: object[]): Place[] {
  const places: Place[] = [{ path: "", written: "", objects: tops }];
  for (const { path, written, objects } of places) {
    if (places.length > MOST_PLACES || path.split(".").length >= DEEPEST) continue;
    const inner = new Map<string, Place>();
    for (const object of objects) {
      for (const [name, value] of Object.entries(object)) {
        const isList = Array.isArray(value) && (value.length === 0 || value.some(isEventObject));
        if (!isList && !isEventObject(value)) continue;
        const dot = path === "" ? "" : ".";
        const place: Place = inner.get(name) ?? {
          path: path + dot + name,
          written: `${written}${dot}${name}${isList ? "[]" : ""}`,
          objects: [],
        };
        if (inner.size < MOST_PLACES) inner.set(name, place);
        for (const item of isList ? value : [value]) {
          if (isEventObject(item) && place.objects.length < MOST_OBJECTS) place.objects.push(item);
        }
      }
    }
    places.push(...inner.values());
  }
  return places.filter(({ written }) => written.includes("[]"));
}
