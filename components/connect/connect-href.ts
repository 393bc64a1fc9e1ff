import { withQuery } from "@/components/ui/with-query";
import type { Target } from "@/lib/connect/targets";

export function connectHref(site: string | undefined, target?: Target): string {
  return withQuery("/connect", { site, target });
}
