import type { Network } from "@/lib/address";
import type { Encoding } from "@/lib/text/decode";

/** What is written. */
export const LIST_FORMATS = ["csv", "json", "plain", "nginx"] as const;
/** What is read. */
export const IMPORT_FORMATS = [
  ...LIST_FORMATS,
  ...(["apache", "hosts-deny", "ipset", "iptables", "ufw", "fail2ban", "cscli", "dshield", "p2p"] as const),
] as const;
export const REPORT_STATUSES = ["active", "cleared", "expired"] as const;
export const REPORT_SOURCES = ["watch", "manual", "import"] as const;

export type ListFormat = (typeof LIST_FORMATS)[number];
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

/** A report as it is exported. `ip` and `abuserId` are absent for someone who may not read them. */
export interface ExportedReport {
  id: string;
  site: string;
  watch: string;
  ip?: string;
  maskedIp: string;
  abuserId?: string | null;
  counter: number;
  status: (typeof REPORT_STATUSES)[number];
  reason: string | null;
  createdAt: string | Date;
  expiresAt: string | Date | null;
  source: (typeof REPORT_SOURCES)[number];
  enforced: boolean;
}

/** What Doorward's own exports say about a report besides its address, reason and expiry. */
export interface ReportDetails extends Pick<
  ExportedReport,
  "id" | "site" | "watch" | "counter" | "status" | "source" | "enforced"
> {
  abuserId: string | null;
  createdAt: Date;
}

export interface ListEntry {
  /** Where the entry starts in the file, counting from 1. */
  line: number;
  network: Network;
  reason?: string;
  /** May lie in the past. An entry has this, `durationMs` or neither. */
  expiresAt?: Date;
  durationMs?: number;
  /** Only from Doorward's own CSV and JSON. Mind `status` and `enforced`: not every report blocks. */
  report?: ReportDetails;
}

export interface SkippedLine {
  line: number;
  reason: string;
}

export interface ListBatch {
  format: ImportFormat;
  /** As far as the file has been read. */
  encoding: Encoding;
  /** The names of the CSV columns that are not read, so that a preview can show a misspelt one. */
  ignoredColumns: readonly string[];
  /** What each column of a table was taken for. */
  columns: readonly { name: string; role: string }[];
  /** What the format leaves unsaid, and how that was read. */
  notes: readonly string[];
  /** The file's first lines as they are written, so that a preview can set them beside their entries. */
  firstLines: readonly string[];
  bytesRead: number;
  entries: ListEntry[];
  skipped: SkippedLine[];
}

/** Why a line gives no entry. `unreadable` means that it does not even hold an address. */
export class Skip {
  constructor(
    readonly line: number,
    readonly reason: string,
    readonly unreadable = false,
  ) {}
}

/** A line that lets someone in. A range that holds them is not imported either. */
export class Exception extends Skip {
  constructor(
    line: number,
    reason: string,
    readonly spared: Draft,
  ) {
    super(line, reason);
  }
}

/** An entry as a reader gives it. With `last` it runs from `network` to there, and becomes several. */
export interface Draft extends ListEntry {
  last?: Network;
}

export type Outcome = Draft | Skip;
