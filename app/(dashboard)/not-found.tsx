import type { Metadata } from "next";
import type { ReactElement } from "react";
import { FailurePage } from "@/components/shell/failure-page";

export const metadata: Metadata = { title: "Not found" };

export default function NotFound(): ReactElement {
  return <FailurePage status={404} message="This does not exist, or is not yours to see." />;
}
