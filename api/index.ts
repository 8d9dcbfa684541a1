export * from "@weir/conditions";
export * from "@weir/engine";
export * from "@weir/rule-schema";
