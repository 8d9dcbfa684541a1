/** What a lane draws. Marks that would overlap become one, so the page holds as many as fit, whatever the sample's size. */
import type { ByLane, Outcome } from "../worker/outcome.ts";

export type Span = readonly [from: number, to: number];

const DOT_PITCH = 7;
const SHORTEST_VIEW = 5;
const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const TICK_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 30, 90, 180, 365].map((count) => count * DAY),
];

export class Scale {
  readonly from: number;
  readonly to: number;
  readonly width: number;

  constructor([from, to]: Span, width: number) {
    this.from = from;
    this.to = to;
    this.width = width;
  }

  /** Held near the edges, since a browser draws nothing right at millions of pixels. */
  x(time: number): number {
    return Math.max(
      -20,
      Math.min(this.width + 20, ((time - this.from) / (this.to - this.from)) * this.width),
    );
  }

  timeAt(x: number): number {
    return this.from + (x / this.width) * (this.to - this.from);
  }

  ticks(): { step: number; times: number[] } {
    const least = ((this.to - this.from) * 84) / this.width;
    const step = TICK_STEPS.find((size) => size >= least) ?? least;
    const first = Math.ceil(this.from / step);
    const length = Math.max(0, Math.floor(this.to / step) - first + 1);
    return { step, times: Array.from({ length }, (_, at) => (first + at) * step) };
  }
}

export function padded([from, to]: Span): Span {
  const margin = (to - from) * 0.06 || SHORTEST_VIEW;
  return [from - margin, to + margin];
}

/** `view` at `factor` times its length with `center` standing still, and moved by `shift`; always inside `whole`. */
export function moved(
  view: Span,
  whole: Span,
  { factor = 1, center = (view[0] + view[1]) / 2, shift = 0 },
): Span {
  const before = view[1] - view[0];
  const length = Math.min(whole[1] - whole[0], Math.max(SHORTEST_VIEW, before * factor));
  const wanted = center - ((center - view[0]) * length) / before + shift;
  const from = Math.max(whole[0], Math.min(whole[1] - length, wanted));
  return [from, from + length];
}

export const itemsOf = ({ starts, items }: ByLane, lane: number): Int32Array =>
  items.subarray(starts[lane], starts[lane + 1]);

export interface Dot {
  x: number;
  count: number;
  /** The most telling of its events. */
  place: number;
  fate: number;
  isMarked: boolean;
}

export function dotsOf({ events }: Outcome, lane: number, scale: Scale, marked: ReadonlySet<number>): Dot[] {
  const dots: Dot[] = [];
  for (const place of itemsOf(events, lane)) {
    const time = events.time[place] ?? 0;
    if (time < scale.from) continue;
    if (time > scale.to) break;
    const [x, fate, last] = [scale.x(time), events.fate[place] ?? 0, dots.at(-1)];
    const isMarked = marked.has(place);
    if (!last || x - last.x >= DOT_PITCH) dots.push({ x, count: 1, place, fate, isMarked });
    else {
      last.count++;
      last.isMarked ||= isMarked;
      if (fate > last.fate) Object.assign(last, { fate, place });
    }
  }
  return dots;
}

export interface Bar {
  from: number;
  to: number;
  /** The band of time that the rule looked at. */
  band: [from: number, to: number] | undefined;
  count: number;
  result: number;
  isMatch: boolean;
}

/** In pixels, the time that the rule looked at for something that lasted from `start` to `end`. */
export function bandOf({ window, lookBack }: Outcome, start: number, end: number, scale: Scale): Bar["band"] {
  if (window === undefined && lookBack === undefined) return undefined;
  return [
    scale.x(Math.min(start, end - (lookBack ?? 0))),
    scale.x(window === undefined ? end : start + window),
  ];
}

export function barsOf(outcome: Outcome, lane: number, scale: Scale): Bar[] {
  const { results, window, lookBack = 0 } = outcome;
  const bars: Bar[] = [];
  const latest: (Bar | undefined)[] = [];
  for (const result of itemsOf(results, lane)) {
    const [start = 0, end = 0, kind = 0] = [
      results.start[result],
      results.end[result],
      results.isMatch[result],
    ];
    if (Math.max(end, start + (window ?? 0)) < scale.from) continue;
    if (start - lookBack > scale.to) break;
    const [from, to, last] = [scale.x(start), scale.x(end), latest[kind]];
    const band = bandOf(outcome, start, end, scale);
    if (last && from - last.from < DOT_PITCH)
      Object.assign(last, {
        to: Math.max(to, last.to),
        band: band && [last.band?.[0], band[1]],
        count: last.count + 1,
      });
    else {
      latest[kind] = { from, to, band, count: 1, result, isMatch: kind === 1 };
      bars.push(latest[kind]);
    }
  }
  return bars;
}
