import type { ReactElement } from "react";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import type { Connection } from "@/lib/connect/connect";

export function ConnectionSteps({ connection }: { connection: Connection }): ReactElement {
  const { key, steps, watches } = connection;
  return (
    <Card
      title="Paste this"
      description={
        <span className="wrap-anywhere">
          It holds the new key “{key.name}”, with the role {key.role} on this site. The key is not shown
          again.
          {watches.made.length > 0 && ` New watches: ${watches.made.join(", ")}.`}
          {watches.kept.length > 0 && ` Left as they were: ${watches.kept.join(", ")}.`}
        </span>
      }
    >
      <ol className="space-y-5">
        {steps.map(({ text, paste }, at) => (
          <li key={text} className="space-y-2">
            <p className="wrap-anywhere">
              {at + 1}. {text}
            </p>
            {paste && (
              <CodeBlock
                copyLabel={`Copy the ${paste.name}`}
                className="max-h-80 overflow-y-auto [tab-size:4]"
              >
                {paste.code}
              </CodeBlock>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
