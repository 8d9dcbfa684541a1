import { formatDuration, isObject, parseDuration, readWindows } from "@weir/rule-schema";
import { edit, replace, valueAt } from "./edits.ts";
import type { Finding, LintSubject } from "./subject.ts";

/** Durations that are valid, but hardly what was meant. */
export function doubtfulDurations({ rule, tree }: LintSubject): Finding[] {
  const places: { path: string; step?: string }[] = [
    { path: "/within" },
    { path: isObject(rule.suppress) ? "/suppress/for" : "/suppress" },
    ...readWindows(rule).map(({ path }) => ({ path: `${path}/within` })),
    ...tree.nodes
      .filter(({ within, gap }) => Number.isFinite(within) || Number.isFinite(gap))
      .flatMap((node) =>
        ["within", "gap"].map((name) => ({
          path: `${node.path}/${name}`,
          step: node.kind === "step" ? node.name : undefined,
        })),
      ),
  ];
  const countsSeconds = rule.tests?.some(({ options }) => options?.timeUnit === "s") ?? false;

  return places.flatMap((place): Finding[] => {
    const written = valueAt(rule, place.path);
    const length = parseDuration(written);
    if (length === undefined) return [];
    const offer = (meant: number) => {
      const text = formatDuration(meant);
      return edit(`Make it ${text}`, replace(place.path, text));
    };
    if (
      typeof written === "number" &&
      (looksLikeSeconds(written) || (countsSeconds && written % 1000 !== 0))
    ) {
      const seconds = Math.ceil(written * 1000);
      return [
        {
          code: "duration-without-unit",
          message: `A bare number is milliseconds, so ${written} is ${formatDuration(length)}.`,
          fix: `For ${written} seconds, write "${formatDuration(seconds)}". For milliseconds, write "${written}ms".`,
          edit: offer(seconds),
          ...place,
        },
      ];
    }
    if (Math.abs(length - Math.round(length)) < 1e-6) return [];
    return [
      {
        code: "duration-below-millisecond",
        message: `${JSON.stringify(written)} is not a whole number of milliseconds. Times are, so whether two events lie within it depends on where the millisecond falls.`,
        fix: `Write "${formatDuration(Math.ceil(length))}".`,
        edit: offer(Math.ceil(length)),
        ...place,
      },
    ];
  });
}

/** 30, 300 and 3600 are round as seconds. 250, 1500 and 60000 are round as milliseconds. */
function looksLikeSeconds(length: number): boolean {
  return length < 100 ? length % 15 === 0 : length % 60 === 0 && length % 500 !== 0;
}
