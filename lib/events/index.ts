export {
  ACCESS_LOG,
  CAST,
  type Event,
  type EventFields,
  GATE,
  MOST_EVENT_BYTES,
  MOST_EVENTS,
  SSH,
} from "./event";
export { describeEvent, EVENTS_KEPT, keptFields, keptLine, LONGEST_KEPT_LINE } from "./evidence";
export { type Distinct, DISTINCT_FIELDS, distinctValue, Matcher, type Selector } from "./match";
export { normalPath } from "./normal-path";
export { type Preset, PRESET_NAMES, type PresetName, PRESETS } from "./presets";
export { lineWithoutQuery, pathWithoutQuery } from "./query";
