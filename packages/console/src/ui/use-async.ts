import { useCallback, useEffect, useMemo, useRef, useState } from "react";

export interface Loaded<Value> {
  /** The latest value, which stays while the next one loads. */
  value?: Value;
  error?: Error;
  loading: boolean;
  reload(): Promise<void>;
}

export type Load<Value> = (signal: AbortSignal) => Promise<Value>;

/** Calls `load` whenever it changes, so it must be memoized; and, in a visible tab, `every` so many ms. */
export function useAsync<Value>(load: Load<Value> | undefined, every?: number): Loaded<Value> {
  const [state, setState] = useState<{ value?: Value; error?: Error; of?: Load<Value> }>({});
  const again = useRef(async () => {});

  useEffect(() => {
    if (!load) return;
    let current = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stop = () => {
      current.abort();
      clearTimeout(timer);
    };
    const later = () => {
      if (every) timer = setTimeout(() => (document.hidden ? later() : run()), every);
    };
    const run = async () => {
      stop();
      current = new AbortController();
      const { signal } = current;
      const outcome = await load(signal).then(
        (value) => ({ value, error: undefined }),
        (error: Error) => ({ error }),
      );
      if (signal.aborted) return;
      setState((before) => ({ ...before, ...outcome, of: load }));
      later();
    };
    again.current = run;
    run();
    return () => {
      again.current = async () => {};
      stop();
    };
  }, [load, every]);

  const reload = useCallback(() => again.current(), []);
  if (!load) return { loading: false, reload };
  const loading = state.of !== load;
  return { value: state.value, error: loading ? undefined : state.error, loading, reload };
}

/** For what a button starts: whether it is under way, and why it failed. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  async function run(action: () => Promise<unknown>): Promise<void> {
    setState({ busy: true });
    try {
      await action();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error: error as Error });
    }
  }
  return { ...state, run };
}

/** `value`, once it has stayed the same for `delay` ms. */
export function useSettled<Value>(value: Value, delay: number): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** For plain data that is made anew at each render or poll: its identity changes only when its content does. */
export function useStable<Value>(value: Value): Value {
  const json = JSON.stringify(value);
  return useMemo(() => json && JSON.parse(json), [json]);
}
