import type { ReactElement } from "react";
import { FailurePage } from "@/components/shell/failure-page";

export default function NotFound(): ReactElement {
  return <FailurePage status={404} message="This does not exist, or is not yours to see." />;
}
