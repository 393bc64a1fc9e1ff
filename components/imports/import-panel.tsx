"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, useRef, useState } from "react";
import { Alert } from "@/components/ui/alert";
import { Button, ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { toast } from "@/components/ui/toast";
import { useHydrated } from "@/components/ui/use-hydrated";
import { withQuery } from "@/components/ui/with-query";
import { messageOf } from "@/lib/errors";
import type { ImportProgress } from "@/lib/lists/imports/import-list";
import type { ImportSummary } from "@/lib/lists/imports/upload-events";
import { FORMAT_NAMES } from "./format-names";
import { ImportOutcome } from "./import-outcome";
import { ImportProgressBar } from "./import-progress-bar";
import { ReadAsForm } from "./read-as-form";
import { type ReadAs, sendList } from "./send-list";

type State =
  | { is: "empty" }
  | { is: "refused"; file: File; message: string }
  | { is: "busy"; file: File; progress: ImportProgress }
  | { is: "previewed" | "imported"; file: File; summary: ImportSummary };

const FROM_CONTENT: ReadAs = { format: "", columns: "" };

/** Choose, preview, confirm. The file is sent for each, so the server keeps nothing in between. */
export function ImportPanel({ site, maxBytes }: { site: string; maxBytes: number }): ReactElement {
  const router = useRouter();
  const hydrated = useHydrated();
  const [state, setState] = useState<State>({ is: "empty" });
  const [readAs, setReadAs] = useState(FROM_CONTENT);
  const [edited, setEdited] = useState(false);
  const sending = useRef<AbortController>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const limit = `${maxBytes / 2 ** 20} MB`;

  async function send(file: File, dryRun: boolean, as: ReadAs): Promise<void> {
    setReadAs(as);
    setEdited(false);
    const { signal } = (sending.current = new AbortController());
    const onProgress = (progress: ImportProgress): void => setState({ is: "busy", file, progress });
    onProgress({ step: "reading", done: 0, total: file.size });
    try {
      const summary = await sendList(file, { ...as, site, dryRun, signal, onProgress });
      setState({ is: dryRun ? "previewed" : "imported", file, summary });
      // The toast also reaches someone who has gone to another page meanwhile.
      if (!dryRun) toast(`Imported ${entries(summary.imported)}`);
    } catch (error) {
      if (!signal.aborted) setState({ is: "refused", file, message: messageOf(error) });
    }
    if (!dryRun) router.refresh();
  }

  function choose(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    input.value = "";
    if (file) void send(file, true, FROM_CONTENT);
  }

  function reset(): void {
    sending.current?.abort();
    setState({ is: "empty" });
    requestAnimationFrame(() => chooser.current?.focus());
  }

  if (state.is === "empty" || state.is === "refused") {
    return (
      <Card>
        <div className="space-y-3">
          <Field
            label="File"
            hint={`A plain list, CSV, JSON, or what a firewall or web server prints, gzipped or not, up to ${limit}. A Doorward export may be larger. You see a preview first.`}
          >
            <Input
              ref={chooser}
              type="file"
              disabled={!hydrated}
              onChange={(event) => choose(event.target)}
            />
          </Field>
          {state.is === "refused" && (
            <>
              <Alert tone="danger" title={`Could not import ${state.file.name}`} className="wrap-anywhere">
                {state.message}
              </Alert>
              <ReadAsForm value={readAs} onSubmit={(as) => void send(state.file, true, as)} />
            </>
          )}
        </div>
      </Card>
    );
  }

  const title = <span className="wrap-anywhere">{state.file.name}</span>;
  if (state.is === "busy") {
    return (
      <Card title={title} actions={<Button onClick={reset}>Stop</Button>}>
        <ImportProgressBar {...state.progress} />
      </Card>
    );
  }

  const { file, summary } = state;
  const preview = state.is === "previewed";
  const read = `${FORMAT_NAMES[summary.format]}, ${summary.encoding.toUpperCase().replace("WINDOWS", "Windows")}`;
  return (
    <>
      <Card
        title={title}
        description={`${read}. ${preview ? "Nothing has been imported yet." : `Imported into ${site}.`}`}
        actions={
          preview ? (
            <>
              <Button onClick={reset}>Cancel</Button>
              <Button
                autoFocus
                variant="primary"
                reason={
                  edited
                    ? "Preview your change first."
                    : summary.imported === 0
                      ? "The file holds nothing new."
                      : undefined
                }
                onClick={() => void send(file, false, readAs)}
              >
                Import {entries(summary.imported)}
              </Button>
            </>
          ) : (
            <>
              <ButtonLink href={withQuery("/spam-reports", { site })}>See the reports</ButtonLink>
              <Button autoFocus onClick={reset}>
                Import another file
              </Button>
            </>
          )
        }
      >
        {preview && (
          <ReadAsForm
            value={readAs}
            onEdit={() => setEdited(true)}
            onSubmit={(as) => void send(file, true, as)}
          />
        )}
      </Card>
      <ImportOutcome summary={summary} preview={preview} />
    </>
  );
}

function entries(count: number): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? "entry" : "entries"}`;
}
