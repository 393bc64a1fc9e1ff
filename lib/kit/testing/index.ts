export { accessTable } from "./access-table.ts";
export { checkApplication } from "./check-application.ts";
export type { ApplicationOptions, ApplicationReport, EntryPoint } from "./check-application.ts";
export { unknownFilterRules } from "./filter-rules.ts";
export { policyMatchers } from "./matchers.ts";
export type { PolicyMatchers } from "./matchers.ts";
export { withVerdicts } from "./with-verdicts.ts";
