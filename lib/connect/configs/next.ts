export interface NextValues {
  url: string;
  /** Where visitors reach Doorward. */
  publicUrl: string;
  site: string;
  proxies: number;
}

export function nextClient({ url, publicUrl, site, proxies }: NextValues): string {
  const forVisitors = publicUrl === url ? "" : `\n    publicUrl: ${JSON.stringify(publicUrl)},`;
  return `// lib/doorward.ts
import { createClient, type DoorwardClient } from "@doorward/kit/client";

export function doorward(): DoorwardClient {
  return createClient({
    url: ${JSON.stringify(url)},${forVisitors}
    key: process.env.DOORWARD_KEY ?? "",
    site: ${JSON.stringify(site)},
    onFailure: "open",
    address: { proxies: ${proxies} },
  });
}
`;
}

export const NEXT_PROXY = `// proxy.ts
import { doorward } from "./lib/doorward";

export function proxy(request: Request): Promise<Response | undefined> {
  return doorward().proxy(request);
}

export const config = { matcher: "/((?!_next/static/).*)" };
`;
