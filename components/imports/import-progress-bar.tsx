import type { ReactElement } from "react";
import type { ImportProgress } from "@/lib/lists/imports/import-list";

const LABELS = {
  reading: "Reading the file",
  waiting: "Waiting for another import or undo on this site",
  comparing: "Comparing with this site's reports",
  writing: "Importing. Closing this tab stops it",
};

export function ImportProgressBar({ step, done, total }: ImportProgress): ReactElement {
  const percent = total > 0 ? Math.floor((100 * done) / total) : 0;
  const entries = `${done.toLocaleString("en-US")} of ${total.toLocaleString("en-US")}`;
  return (
    <div className="space-y-1.5">
      <div className="flex flex-wrap justify-between gap-x-4">
        <span role="status">{LABELS[step]}</span>
        {total > 0 && <span className="text-muted">{step === "reading" ? `${percent}%` : entries}</span>}
      </div>
      <div
        role="progressbar"
        aria-label={LABELS[step]}
        aria-valuenow={total > 0 ? percent : undefined}
        className="h-1.5 overflow-hidden rounded-full bg-subtle"
      >
        <div
          className="h-full bg-accent-solid motion-safe:transition-[width]"
          style={{ width: `${percent}%` }}
        />
      </div>
    </div>
  );
}
