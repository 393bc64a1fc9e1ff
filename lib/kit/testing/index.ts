export { accessTable } from "./access-table.ts";
export { policyMatchers } from "./matchers.ts";
export type { PolicyMatchers } from "./matchers.ts";
export { withVerdicts } from "./with-verdicts.ts";
