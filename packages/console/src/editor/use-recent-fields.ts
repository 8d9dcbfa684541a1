import { type SeenField, seeFields } from "../model/fields.ts";
import { getRecentEvents } from "../service/status.ts";
import { useAsync } from "../ui/use-async.ts";

const NONE: SeenField[] = [];
const load = async (signal: AbortSignal) => seeFields(await getRecentEvents(300, signal));

/** The fields of the service's latest events, to suggest. */
export const useRecentFields = (): SeenField[] => useAsync(load, 15_000).value ?? NONE;
