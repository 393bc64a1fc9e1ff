"use client";

import clsx from "clsx";
import { type ReactElement, useState } from "react";
import { useAutoRefresh } from "@/components/spam-reports/use-auto-refresh";
import { Button } from "@/components/ui/button";

/** Keeps the page's figures moving, until it is pressed. */
export function LiveMark(): ReactElement {
  const [live, setLive] = useState(true);
  useAutoRefresh(!live);
  return (
    <Button
      variant="ghost"
      aria-label={live ? "Live. Pause the updates" : "Paused. Resume the updates"}
      onClick={() => setLive(!live)}
    >
      <span className={clsx("size-2 rounded-full", live ? "bg-success" : "bg-line-strong")} />
      {live ? "Live" : "Paused"}
    </Button>
  );
}
