import { InputError } from "@/lib/errors";
import { findLayout } from "./csv/layout";
import { EXPORT_HEADING } from "./fields/export-fields";
import type { NamedColumns } from "./fields/roles";
import type { Format, Reading } from "./format";
import type { Head } from "./head";
import { looksLikeLog, refuseLog, refuseOtherKinds } from "./not-lists";
import { apache } from "./readers/apache";
import { cscli } from "./readers/cscli";
import { csv } from "./readers/csv";
import { dshield } from "./readers/dshield";
import { fail2ban } from "./readers/fail2ban";
import { hostsDeny } from "./readers/hosts-deny";
import { ipset } from "./readers/ipset";
import { iptables } from "./readers/iptables";
import { json } from "./readers/json";
import { nginx } from "./readers/nginx";
import { p2p } from "./readers/p2p";
import { plain } from "./readers/plain";
import { ufw } from "./readers/ufw";
import type { ImportFormat } from "./types";

/** In the order in which they are tried: the more particular first. */
const FORMATS: Record<ImportFormat, Format> = {
  fail2ban,
  json,
  cscli,
  iptables,
  ufw,
  ipset,
  apache,
  nginx,
  dshield,
  p2p,
  "hosts-deny": hostsDeny,
  csv,
  plain,
};
const WITH_COLUMNS: readonly ImportFormat[] = ["json", "cscli", "csv"];

/** Finds the format, unless the user has named it, and prepares to read the file. */
export function openList(
  head: Head,
  named: ImportFormat | undefined,
  columns: NamedColumns | undefined,
): Reading & { format: ImportFormat } {
  const format = named ?? detect(head, columns !== undefined);
  if (columns !== undefined && !WITH_COLUMNS.includes(format))
    throw new InputError(
      "columns",
      `The format ${format} has no columns to name. Those of csv, json and cscli can be.`,
    );
  return { format, ...FORMATS[format].open(head, { named: named !== undefined, columns }) };
}

function detect(head: Head, hasColumns: boolean): ImportFormat {
  // The reasons in an export are anyone's text, and may look like any format.
  if (head.texts[0] === EXPORT_HEADING && !hasColumns)
    return head.firstEntry.startsWith("deny") ? "nginx" : "plain";
  const candidates = hasColumns ? WITH_COLUMNS : (Object.keys(FORMATS) as ImportFormat[]);
  const format = candidates.find((name) => FORMATS[name].recognises(head)) ?? "csv";
  if (format !== "csv" && format !== "plain") return format;

  refuseOtherKinds(head);
  // Under a header it is the names that tell a log, as a reason may quote one.
  if (looksLikeLog(head) && (format === "plain" || !findLayout(head, false)?.header)) refuseLog();
  return format;
}
