export { MAX_LIST_BYTES, readList, type ReadListOptions } from "./read-list";
export {
  LIST_FORMATS,
  type ExportedReport,
  type ListBatch,
  type ListEntry,
  type ListFormat,
  type ReportDetails,
  type SkippedLine,
} from "./types";
export { LIST_FILE_TYPES, writeList } from "./write-list";
