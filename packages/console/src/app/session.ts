import { createContext, useContext } from "react";
import type { RuleStatus } from "../service/rules.ts";
import type { Status } from "../service/status.ts";

/** What every page knows of the service. It is read again every few seconds. */
export interface Session {
  canEdit: boolean;
  rules: RuleStatus[];
  /** The lists and shared conditions. */
  shared: RuleStatus[];
  status: Status;
  refresh(): Promise<void>;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext) as Session;
