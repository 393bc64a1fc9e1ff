export { generatePolicy } from "./generate-policy.ts";
export type { Generated } from "./generate-policy.ts";
