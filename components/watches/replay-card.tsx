"use client";

import { useRef, useState, type ReactElement } from "react";
import { ActionForm } from "@/components/ui/action-form";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import type { ActionResult } from "@/lib/kit/next";
import type { ReplayResult } from "@/lib/logs/replay";
import { ReplayOutcome } from "./replay-outcome";
import { type ReplayQuery, uploadLog } from "./upload-log";

export function ReplayCard({
  site,
  watch,
  limit,
  window,
}: {
  site: string;
  watch: string;
  limit: number;
  window: string;
}): ReactElement {
  const fileInput = useRef<HTMLInputElement>(null);
  const [progress, setProgress] = useState<number | null>(null);
  const [outcome, setOutcome] = useState<{ rule: string; result: ReplayResult } | null>(null);

  async function replay(query: ReplayQuery): Promise<ActionResult<ReplayResult>> {
    const answer = await uploadLog(fileInput.current!.files![0]!, query, setProgress);
    setProgress(null);
    setOutcome(answer.ok ? { rule: `${query.limit} in ${query.window}`, result: answer.data } : null);
    return answer;
  }

  return (
    <Card
      title="Replay"
      description="See whom a limit would have blocked. The log's events count as this watch picks them, or all if it picks none. Nothing is saved."
    >
      <ActionForm
        action={replay}
        values={{ site, watch }}
        submitLabel="Replay"
        submitVariant="secondary"
        secondaryActions={
          progress !== null && (
            <progress aria-label="Log sent" value={progress} className="self-center accent-accent-solid" />
          )
        }
      >
        <div className="grid grid-cols-2 gap-4 sm:grid-cols-4">
          <Field
            name="file"
            label="Access log"
            hint="Of nginx, Apache, Caddy, Traefik or sshd, also gzipped, up to 200 MB."
            className="col-span-2"
          >
            <Input ref={fileInput} required type="file" />
          </Field>
          <Field name="limit" label="Limit to try">
            <Input required type="number" min={0} max={1_000_000_000} defaultValue={limit} />
          </Field>
          <Field name="window" label="Window to try">
            <Input required defaultValue={window} />
          </Field>
          <Field
            name="logFormat"
            label="nginx log_format"
            hint="Only for a format of your own."
            className="col-span-full"
          >
            <Input className="font-mono" />
          </Field>
        </div>
      </ActionForm>
      {outcome && <ReplayOutcome {...outcome} />}
    </Card>
  );
}
