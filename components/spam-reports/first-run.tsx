import type { ReactElement } from "react";
import { ConnectButton } from "@/components/connect/connect-button";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import type { Auth } from "@/policies";

export function FirstRun({ auth, url, site }: { auth: Auth; url: string; site: string }): ReactElement {
  const createKey = `KEY=$(npx doorward key create my-app --role client --site ${site})`;
  const cast = [
    "for i in $(seq 11); do",
    `  curl ${url}/api/v1/attempts -H "Authorization: Bearer $KEY" \\`,
    `    -H "Content-Type: application/json" -d '{"ip":"203.0.113.7"}'`,
    "done",
  ].join("\n");
  return (
    <Card
      title="No reports yet"
      description="Doorward learns of visitors from your proxy, your application or a log."
      actions={<ConnectButton auth={auth} site={site} />}
    >
      <details>
        <summary className="cursor-pointer font-medium">Send your first attempt by hand</summary>
        <ol className="mt-4 space-y-4">
          <li className="space-y-2">
            <p>1. Make a key, in the folder where Doorward runs or on the API keys page.</p>
            <CodeBlock copyLabel="Copy the key command">{createKey}</CodeBlock>
          </li>
          <li className="space-y-2">
            <p>
              2. Count some attempts. The one that goes over the watch&apos;s limit files a report, which
              appears below.
            </p>
            <CodeBlock copyLabel="Copy the curl command">{cast}</CodeBlock>
          </li>
        </ol>
      </details>
    </Card>
  );
}
