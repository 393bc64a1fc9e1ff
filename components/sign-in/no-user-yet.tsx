import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";

export function NoUserYet(): ReactElement {
  return (
    <Alert title="There is no user yet">
      Open the one-time link that the server printed when it started, or run{" "}
      <code className="text-xs">doorward user create EMAIL --role admin --password-stdin</code>
    </Alert>
  );
}
