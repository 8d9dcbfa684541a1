import type { SharedDocument } from "@weir/rule-schema";

/** A list or shared condition on its way to the worker. As a Blob, a long list is neither parsed nor copied by the page. */
export interface SharedFile {
  id: string;
  /** Stands for the content. */
  etag: string;
  json: Blob;
}

let parsed = new Map<string, SharedDocument>();

export async function readShared(files: readonly SharedFile[] = []): Promise<SharedDocument[]> {
  const next = new Map<string, SharedDocument>();
  for (const { id, etag, json } of files) {
    const key = JSON.stringify([id, etag]);
    // A stored document may leave out its id.
    next.set(key, parsed.get(key) ?? { id, ...JSON.parse(await json.text()) });
  }
  parsed = next;
  return [...next.values()];
}
