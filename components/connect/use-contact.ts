import { useEffect, useState } from "react";
import { lastContactAction } from "@/app/(dashboard)/connect/actions";
import { callAction } from "@/components/ui/call-action";
import type { Contact } from "@/lib/connect/last-contact";
import type { Target } from "@/lib/connect/targets";

const EVERY_MS = 2000;
const PASSING = ["request_failed", "unavailable"];

/** Goes on asking after the first contact, so that a mended configuration shows. */
export function useContact(id: string, target: Target): { contact: Contact | null; failure?: string } {
  const [seen, setSeen] = useState<{ contact: Contact | null; failure?: string }>({ contact: null });
  useEffect(() => {
    let stopped = false;
    async function ask(): Promise<void> {
      if (stopped) return;
      const result = document.hidden ? null : await callAction(lastContactAction, { id, target });
      if (result) setSeen(result.ok ? { contact: result.data } : { contact: null, failure: result.message });
      if (!result || result.ok || PASSING.includes(result.error)) setTimeout(() => void ask(), EVERY_MS);
    }
    setTimeout(() => void ask(), EVERY_MS);
    return () => void (stopped = true);
  }, [id, target]);
  return seen;
}
