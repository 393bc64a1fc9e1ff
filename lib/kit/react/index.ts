export { Can } from "./can.tsx";
export type { CanProps } from "./can.tsx";
export { PolicyProvider } from "./policy-provider.tsx";
export type { Register } from "./registered.ts";
export { useCan, useDecision } from "./use-can.ts";
