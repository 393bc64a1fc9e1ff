"use client";

import type { ReactElement } from "react";
import { CenteredPage } from "@/components/shell/centered-page";
import { Button } from "@/components/ui/button";

export default function ErrorPage(): ReactElement {
  return (
    <CenteredPage
      title="Something went wrong"
      description="The page could not be loaded. The server's log has the cause."
    >
      <title>Something went wrong · Doorward</title>
      <Button className="w-full" onClick={() => location.reload()}>
        Try again
      </Button>
    </CenteredPage>
  );
}
