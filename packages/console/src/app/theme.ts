import { useLayoutEffect, useState, useSyncExternalStore } from "react";
import { readStored, writeStored } from "../ui/storage.ts";

export interface Theme {
  isDark: boolean;
  toggle(): void;
}

const system = matchMedia("(prefers-color-scheme: dark)");

function subscribe(listener: () => void): () => void {
  system.addEventListener("change", listener);
  return () => system.removeEventListener("change", listener);
}

/** Follows the system, unless the user has chosen the other theme. */
export function useTheme(): Theme {
  const systemIsDark = useSyncExternalStore(subscribe, () => system.matches);
  const [chosen, setChosen] = useState(() => readStored<boolean>("localStorage", "dark"));
  const isDark = chosen ?? systemIsDark;
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = isDark ? "dark" : "light";
  }, [isDark]);

  function toggle() {
    const next = isDark === systemIsDark ? !isDark : undefined;
    setChosen(next);
    writeStored("localStorage", "dark", next);
  }
  return { isDark, toggle };
}
