export { Can } from "./can.tsx";
export type { CanProps } from "./can.tsx";
export { PolicyProvider } from "./policy-provider.tsx";
export { useCan, useDecision } from "./use-can.ts";

/**
 * Types the hooks with an application's policies. The import is of types only, so no policy reaches the browser.
 *
 *     declare module "doorward/react" {
 *       interface Register { policies: typeof policies }
 *     }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- applications fill it in
export interface Register {}
