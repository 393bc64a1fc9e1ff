import { readSettings } from "@/lib/config/settings";
import { InputError } from "@/lib/errors";

/** For a command that is a client of the API. `may` is what its key must be allowed, such as "count attempts". */
export function remoteServer(may: string): { url: string; key: string } {
  const { url } = readSettings({ DOORWARD_URL: process.env.DOORWARD_URL });
  const key = process.env.DOORWARD_KEY?.trim();
  if (!url)
    throw new InputError(
      "DOORWARD_URL",
      "is required: where Doorward is, such as https://doorward.example.com",
    );
  if (!key || !/^[!-~]+$/.test(key))
    throw new InputError("DOORWARD_KEY", `must be a key that may ${may}. "doorward key create" makes one.`);
  return { url, key };
}
