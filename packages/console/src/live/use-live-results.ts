import type { Result } from "@weir/engine";
import { useEffect, useState } from "react";
import { followResults, type ResultFilter } from "../service/results.ts";

export const RESULTS_KEPT = 100;
export const SECONDS_CHARTED = 120;
const REDRAW_MS = 250;

export interface LiveResults {
  /** Newest first. Undefined until the service has answered. */
  results?: { number: number; result: Result }[];
  /** How many have come, those no longer kept too. */
  count: number;
  /** Results in each of the last whole seconds, oldest first. */
  rates: number[];
  missed: number;
  error?: Error;
}

const NOTHING: LiveResults = { count: 0, rates: [], missed: 0 };

/** Redraws a few times a second, however fast the results come. */
export function useLiveResults({ rule, key, type }: ResultFilter): LiveResults {
  const [shown, setShown] = useState(NOTHING);
  useEffect(() => {
    let live = NOTHING;
    let arrived: string[] = [];
    let inSecond = 0;
    let second = Math.floor(Date.now() / 1000);
    const add = (results: Result[], count = results.length) => {
      const numbered = results.map((result, at) => ({
        number: live.count + count - results.length + at,
        result,
      }));
      live = {
        ...live,
        count: live.count + count,
        results: [...numbered.reverse(), ...(live.results ?? [])].slice(0, RESULTS_KEPT),
      };
    };
    function redraw() {
      if (arrived.length > 0)
        add(
          arrived.slice(-RESULTS_KEPT).map((json) => JSON.parse(json)),
          arrived.length,
        );
      inSecond += arrived.length;
      arrived = [];
      // A hidden tab's timers run seldom, and what came meanwhile is spread evenly.
      const passed = Math.floor(Date.now() / 1000) - second;
      if (passed > 0) {
        const rates = [...live.rates, ...Array(Math.min(passed, SECONDS_CHARTED)).fill(inSecond / passed)];
        live = { ...live, rates: rates.slice(-SECONDS_CHARTED) };
        second += passed;
        inSecond = 0;
      }
      setShown(live);
    }

    const stop = new AbortController();
    const timer = setInterval(redraw, REDRAW_MS);
    const listener = {
      onStart: add,
      onResult(json: string) {
        if (arrived.push(json) > 100 * RESULTS_KEPT) redraw();
      },
      onMissed(count: number) {
        live = { ...live, missed: live.missed + count };
      },
      onConnection(error: Error | undefined) {
        live = { ...live, error };
      },
    };
    redraw();
    followResults({ rule, key, type }, RESULTS_KEPT, listener, stop.signal);
    return () => {
      stop.abort();
      clearInterval(timer);
    };
  }, [rule, key, type]);
  return shown;
}
