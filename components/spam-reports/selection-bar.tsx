"use client";

import { X } from "lucide-react";
import { type ReactElement, useTransition } from "react";
import {
  allowReportsAction,
  extendReportsAction,
  selectReportsAction,
} from "@/app/(dashboard)/spam-reports/actions";
import { AllowFields } from "@/components/allow-rules/allow-fields";
import { Button } from "@/components/ui/button";
import { callAction } from "@/components/ui/call-action";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { toast } from "@/components/ui/toast";
import { useCan } from "@/lib/kit/react";
import type { Allowed } from "@/lib/spam/allow/allow-reports";
import type { Extended } from "@/lib/spam/reports/extend-reports";
import { ClearButton } from "./clear-button";
import type { ListQuery } from "./list-query";

interface SelectionBarProps {
  siteId: string;
  query: ListQuery;
  ids: string[];
  /** How many of them are not on this page. */
  elsewhere: number;
  /** The list has other pages. */
  paged: boolean;
  onChange: (ids: string[]) => void;
}

const reports = (count: number): string => (count === 1 ? "1 report" : `${count} reports`);

function extendedText({ extended, longer, ended }: Extended): string {
  const left = [longer > 0 && ` ${longer} already lasted as long.`, ended > 0 && ` ${ended} had ended.`];
  return `Extended ${reports(extended)}.${left.filter(Boolean).join("")}`;
}

function allowedText({ allowed, kept }: Allowed): string {
  return `Saved ${allowed} allow ${allowed === 1 ? "rule" : "rules"}.${kept > 0 ? ` ${kept} already lasted as long.` : ""}`;
}

export function SelectionBar({
  siteId,
  query,
  ids,
  elsewhere,
  paged,
  onChange,
}: SelectionBarProps): ReactElement {
  const clears = useCan("spamReport.clear", { siteId });
  const restores = useCan("spamReport.restore", { siteId });
  const amends = useCan("spamReport.changeExpiry", { siteId });
  const allows = useCan("spamReport.allow", { siteId });
  const [selecting, startSelecting] = useTransition();
  const deselect = (): void => onChange([]);

  async function selectEveryPage(): Promise<void> {
    const { status, cursor, limit, ...filters } = query;
    const result = await callAction(selectReportsAction, { ...filters, site: siteId });
    if (!result.ok) return toast(result.message, { tone: "danger" });
    onChange(result.data.ids);
    if (result.data.more)
      toast(
        `Only the first ${result.data.ids.length} are selected, the most that one action takes. More reports match.`,
        { tone: "danger" },
      );
  }

  return (
    <section
      aria-label="Selection"
      className="sticky bottom-4 z-20 mx-auto mt-4 flex w-fit flex-wrap items-center justify-center gap-2 rounded-lg border bg-surface py-2 pr-2 pl-4 shadow-lg"
    >
      <span role="status" className="font-medium">
        {ids.length} selected
        {elsewhere > 0 && <span className="font-normal text-muted">, {elsewhere} not on this page</span>}
      </span>
      {paged && (
        <Button variant="ghost" pending={selecting} onClick={() => startSelecting(selectEveryPage)}>
          Select every page
        </Button>
      )}
      <div className="flex gap-2">
        {amends && (
          <FormDialog
            trigger={<Button>Extend</Button>}
            title={`Extend ${reports(ids.length)}`}
            description="A ban that already lasts longer stays as it is."
            action={extendReportsAction}
            values={{ ids }}
            submitLabel="Extend bans"
            successMessage={extendedText}
            onSuccess={deselect}
          >
            <Field
              name="duration"
              label="Ends in"
              hint="From now, such as 4h or 30d. Leave it empty to block until cleared."
            >
              <Input />
            </Field>
          </FormDialog>
        )}
        {allows && (
          <FormDialog
            trigger={<Button>Allow</Button>}
            title={`Allow the addresses of ${reports(ids.length)}`}
            description="Each gets an allow rule, which beats every report and stops its attempts from counting. A range is allowed whole."
            action={allowReportsAction}
            values={{ ids }}
            submitLabel="Allow addresses"
            successMessage={allowedText}
            onSuccess={deselect}
          >
            <AllowFields />
          </FormDialog>
        )}
        {clears && (
          <ClearButton
            ids={ids}
            name={reports(ids.length)}
            undoable={restores}
            variant="primary"
            onSuccess={deselect}
          >
            Clear selected
          </ClearButton>
        )}
        <Button variant="ghost" size="icon" aria-label="Deselect" title="Deselect" onClick={deselect}>
          <X aria-hidden />
        </Button>
      </div>
    </section>
  );
}
