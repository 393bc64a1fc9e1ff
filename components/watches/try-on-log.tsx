"use client";

import { type ReactElement, useRef, useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { formValues } from "@/components/ui/form-values";
import { Input } from "@/components/ui/input";
import { type PresetName, PRESETS } from "@/lib/events/presets";
import type { ReplayResult } from "@/lib/logs/replay";
import { ReplayOutcome } from "./replay-outcome";
import { uploadLog } from "./upload-log";

/** The fields that say what a watch counts. The others, such as its recipients, stay out of the URL. */
const COUNTING = "preset limit window on method path exceptPath status agent host distinct spareCrawlers";

/** Goes inside a watch's form, and replays a log through the values that are in it now. */
export function TryOnLog({ site }: { site: string }): ReactElement {
  const fileInput = useRef<HTMLInputElement>(null);
  const formatInput = useRef<HTMLInputElement>(null);
  const [pending, setPending] = useState(false);
  const [outcome, setOutcome] = useState<{ rule: string; result: ReplayResult } | string>();

  async function replay(): Promise<void> {
    const { form, files } = fileInput.current!;
    if (!files?.[0]) return setOutcome("Choose a log first.");
    const values = formValues(form!) as Record<string, string | undefined>;
    const preset = values.preset ? PRESETS[values.preset as PresetName] : undefined;
    const rule = {
      limit: values.limit ?? String(preset?.limit),
      window: values.window ?? preset?.window ?? "",
    };
    const counting = Object.fromEntries(COUNTING.split(" ").map((name) => [name, values[name]]));
    setPending(true);
    const answer = await uploadLog(files[0], {
      ...counting,
      ...rule,
      site,
      logFormat: formatInput.current!.value,
    });
    setPending(false);
    setOutcome(answer.ok ? { rule: `${rule.limit} in ${rule.window}`, result: answer.data } : answer.message);
  }

  return (
    <details className="rounded-lg border px-3 py-2">
      <summary className="cursor-pointer font-medium">Try it on a log first</summary>
      <div className="flex flex-col gap-4 pt-3 pb-1">
        <Field
          label="Log to try"
          hint="Of nginx, Apache, Caddy, Traefik or sshd, also gzipped, up to 200 MB. With no kind of event above, every event counts. Nothing is saved."
        >
          <Input ref={fileInput} type="file" />
        </Field>
        <Field label="nginx log_format" hint="Only for a format of your own.">
          <Input ref={formatInput} className="font-mono" />
        </Field>
        <Button className="self-end" pending={pending} onClick={() => void replay()}>
          Try it
        </Button>
        {typeof outcome === "string" && <Alert tone="danger">{outcome}</Alert>}
      </div>
      {typeof outcome === "object" && <ReplayOutcome {...outcome} />}
    </details>
  );
}
