export { MAX_LIST_BYTES, MAX_LIST_ENTRIES } from "./limits";
export { readList, type ReadListOptions } from "./read-list";
export {
  IMPORT_FORMATS,
  LIST_FORMATS,
  type ExportedReport,
  type ImportFormat,
  type ListBatch,
  type ListEntry,
  type ListFormat,
  type ReportDetails,
  type SkippedLine,
} from "./types";
export { LIST_FILE_TYPES, writeList } from "./write-list";
