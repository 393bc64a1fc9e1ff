import type { ReactElement } from "react";
import { addNoteAction } from "@/app/(dashboard)/spam-reports/actions";
import { ActionForm } from "@/components/ui/action-form";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Pager, type PagerProps } from "@/components/ui/pager";
import { RelativeTime } from "@/components/ui/relative-time";
import { Textarea } from "@/components/ui/textarea";
import type { Note } from "@/lib/db";

export function ReportNotes({
  id,
  notes,
  pages,
  writable,
}: {
  id: string;
  notes: Note[];
  pages: PagerProps;
  writable: boolean;
}): ReactElement {
  return (
    <Card title="Notes" description={notes.length === 0 && "Nobody has written one yet."}>
      <div className="space-y-4">
        {notes.map((note) => (
          <article key={note.id}>
            <p className="text-xs text-muted">
              {note.author} · <RelativeTime date={note.createdAt} />
            </p>
            <p className="whitespace-pre-wrap wrap-anywhere">{note.text}</p>
          </article>
        ))}
        <Pager {...pages} />
        {writable && (
          <ActionForm
            action={addNoteAction}
            values={{ id }}
            submitLabel="Add note"
            submitVariant="secondary"
            resetOnSuccess
          >
            <Field name="text" label="New note">
              <Textarea rows={2} required maxLength={2000} />
            </Field>
          </ActionForm>
        )}
      </div>
    </Card>
  );
}
