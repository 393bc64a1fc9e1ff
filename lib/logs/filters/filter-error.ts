/** Why a filter cannot be run. `loadFilter` adds the filter's name. */
export class FilterError extends Error {}
