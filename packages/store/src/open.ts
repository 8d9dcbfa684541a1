/** Kysely and the drivers load with the first database that needs them, and never for a folder. */
import type { Database, DatabaseOptions } from "./database/connect.ts";

export async function connect<Tables>(url?: string, options?: DatabaseOptions): Promise<Database<Tables>> {
  return (await import("./database/connect.ts")).connect(url, options);
}
