export type * from "./contract.ts";
export type * from "./results.ts";
export type * from "./trace.ts";
