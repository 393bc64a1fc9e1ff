import type { ReactElement, ReactNode } from "react";
import { updateSiteAction } from "@/app/(dashboard)/sites/actions";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { Input } from "@/components/ui/input";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Site } from "@/lib/db";

export function SiteTable({ sites, children }: { sites: Site[]; children: ReactNode }): ReactElement {
  return (
    <Card flush>
      <Table label="Sites">
        <TableHead>
          <HeaderCell>Name</HeaderCell>
          <HeaderCell>Slug</HeaderCell>
          <HeaderCell hideBelow="md">Abuser link</HeaderCell>
          <HeaderCell hideBelow="sm">Created</HeaderCell>
          <HeaderCell>
            <span className="sr-only">Actions</span>
          </HeaderCell>
        </TableHead>
        <TableBody>
          {sites.map((site) => (
            <Row key={site.id}>
              <Cell className="font-medium wrap-anywhere">{site.name}</Cell>
              <Cell className="font-mono text-xs wrap-anywhere">{site.id}</Cell>
              <Cell hideBelow="md" className="text-muted wrap-anywhere">
                {site.abuserUrl ?? "None"}
              </Cell>
              <Cell hideBelow="sm" className="text-muted">
                <RelativeTime date={site.createdAt} />
              </Cell>
              <Cell align="right">
                <EditSite {...site} />
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      {sites.length === 0 && <EmptyState title="No site found" description="Search for something else." />}
      {children}
    </Card>
  );
}

function EditSite({ id, name, abuserUrl }: Site): ReactElement {
  return (
    <FormDialog
      trigger={
        <Button size="sm" aria-label={`Edit ${id}`}>
          Edit
        </Button>
      }
      title={`Edit ${id}`}
      action={updateSiteAction}
      values={{ site: id }}
      submitLabel="Save"
      successMessage="Site saved"
    >
      <Field name="name" label="Name">
        <Input required maxLength={100} defaultValue={name} />
      </Field>
      <Field
        name="abuserUrl"
        label="Abuser link"
        hint="Reports link to this page of your application, with the abuser's id in place of {id}."
      >
        <Input
          maxLength={500}
          defaultValue={abuserUrl ?? ""}
          placeholder="https://shop.example.com/admin/users/{id}"
        />
      </Field>
    </FormDialog>
  );
}
