import { Refusal } from "../refusal.ts";

/** The store gives every change a new version, one made with plain SQL too, so the version can be the tag. */
export function etagOf(version: number): string {
  return `"${version}"`;
}

/** Also takes a tag that a proxy has made weak, or whose quotes a shell has eaten. */
export function listsVersion(header: string, version: number | undefined): boolean {
  if (version === undefined) return false;
  const tags = header.split(",").map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, "$1"));
  return tags.includes("*") || tags.includes(String(version));
}

export function conflict(id: string, version: number | undefined): Refusal {
  const state = version === undefined ? "does not exist" : `is at version ${version}`;
  const message = `Rule ${JSON.stringify(id)} ${state}, which is not what the request expected. Read it again.`;
  return new Refusal(
    412,
    "conflict",
    message,
    version === undefined ? {} : { version, etag: etagOf(version) },
  );
}
