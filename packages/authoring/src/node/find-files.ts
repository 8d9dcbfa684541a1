import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";

export const STANDARD_INPUT = "-";

/** The files that a path or glob names, in a fixed order. A folder gives the rule files under it. */
export async function findRuleFiles(pattern: string): Promise<string[]> {
  if (pattern === STANDARD_INPUT) return [pattern];
  const found = stat(pattern);
  if (found) return found.isDirectory() ? ruleFilesUnder(pattern, new Set()) : [pattern];
  if (!isGlob(pattern)) return [];

  const { glob } = await import("tinyglobby");
  const portable = process.platform === "win32" ? pattern.replaceAll("\\", "/") : pattern;
  const absolute = /^(\/|[a-z]:)/i.test(portable);
  const ignore = portable.includes("node_modules") ? [] : ["**/node_modules/**"];
  return (await glob(portable, { absolute, ignore, expandDirectories: false })).filter(isRuleFileName).sort();
}

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

export function isRuleFileName(name: string): boolean {
  return /\.jsonc?$/i.test(name);
}

export function stat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Follows links, as a mounted ConfigMap needs. `entered` ends a link that leads back up. */
function ruleFilesUnder(folder: string, entered: Set<string>): string[] {
  const real = realpathSync(folder);
  if (entered.has(real)) return [];
  entered.add(real);
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      const isFolder = entry.isSymbolicLink() ? stat(path)?.isDirectory() : entry.isDirectory();
      if (isFolder) return ruleFilesUnder(path, entered);
      return isRuleFileName(entry.name) ? [path] : [];
    });
}
