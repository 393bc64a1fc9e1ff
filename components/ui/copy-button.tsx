"use client";

import { Check, Copy } from "lucide-react";
import { useEffect, useState, type ReactElement } from "react";
import { Button } from "./button";
import { toast } from "./toast";

/** `navigator.clipboard` is missing on plain http, which is common for a self-hosted dashboard. */
function copyBySelection(text: string, button: HTMLElement): boolean {
  const area = document.createElement("textarea");
  area.value = text;
  area.readOnly = true;
  area.style.cssText = "position:fixed;top:0;left:0;opacity:0";
  // Beside the button, because an open dialog pulls the focus back from anywhere outside it.
  button.after(area);
  area.select();
  const copied = document.execCommand("copy");
  button.focus();
  area.remove();
  return copied;
}

export function CopyButton({ text, label = "Copy" }: { text: string; label?: string }): ReactElement {
  const [copied, setCopied] = useState(false);

  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 2_000);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy(button: HTMLElement): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      if (copyBySelection(text, button)) setCopied(true);
      else toast("The browser refused to copy. Select the text and copy it yourself.", { tone: "danger" });
    }
  }

  return (
    <Button
      variant="ghost"
      size="icon"
      className="relative"
      aria-label={label}
      title={label}
      onClick={(event) => void copy(event.currentTarget)}
    >
      {copied ? <Check className="text-success" aria-hidden /> : <Copy aria-hidden />}
      <span aria-live="polite" className="sr-only">
        {copied && "Copied"}
      </span>
    </Button>
  );
}
