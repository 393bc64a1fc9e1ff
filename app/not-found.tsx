import type { Metadata } from "next";
import type { ReactElement } from "react";
import { CenteredPage } from "@/components/shell/centered-page";
import { ButtonLink } from "@/components/ui/button";

export const metadata: Metadata = { title: "Not found" };

export default function NotFound(): ReactElement {
  return (
    <CenteredPage title="Not found" description="There is no such page.">
      <ButtonLink href="/spam-reports" className="w-full">
        Go to the reports
      </ButtonLink>
    </CenteredPage>
  );
}
