import { CircleAlert, Lock } from "lucide-react";
import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { PageHeader } from "@/components/ui/page-header";

const TITLES: Record<number, string> = {
  400: "This link is not right",
  403: "Access refused",
  404: "Not found",
};

export function FailurePage({ status, message }: { status: number; message: string }): ReactElement {
  return (
    <>
      <PageHeader title={TITLES[status] ?? "Something went wrong"} />
      <Card>
        <EmptyState
          icon={status === 403 ? <Lock /> : <CircleAlert />}
          title={message}
          description={`HTTP ${status}`}
          actions={<ButtonLink href="/spam-reports">Go to the reports</ButtonLink>}
        />
      </Card>
    </>
  );
}
