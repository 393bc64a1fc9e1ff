import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";

export function FirstRun({ url, site }: { url: string; site: string }): ReactElement {
  const createKey = `KEY=$(npx doorward key create my-app --role client --site ${site})`;
  const cast = [
    "for i in $(seq 11); do",
    `  curl ${url}/api/v1/attempts -H "Authorization: Bearer $KEY" \\`,
    `    -H "Content-Type: application/json" -d '{"ip":"203.0.113.7"}'`,
    "done",
  ].join("\n");
  return (
    <Card
      title="Send your first attempt"
      description="Your application tells Doorward of each attempt, such as a sign-up or a comment."
    >
      <ol className="space-y-4">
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
    </Card>
  );
}
