import { ownUrlProblem } from "@/lib/config/url-problem";
import { InputError } from "@/lib/errors";

/** For a command that is a client of the API. `may` is what its key must be allowed, such as "count attempts". */
export function remoteServer(may: string): { url: string; key: string } {
  const url = process.env.DOORWARD_URL?.trim();
  const key = process.env.DOORWARD_KEY?.trim();
  if (!url)
    throw new InputError(
      "DOORWARD_URL",
      "is required: where Doorward is, such as https://doorward.example.com",
    );
  const problem = ownUrlProblem(url);
  if (problem) throw new InputError("DOORWARD_URL", problem);
  if (!key || !/^[!-~]+$/.test(key))
    throw new InputError("DOORWARD_KEY", `must be a key that may ${may}. "doorward key create" makes one.`);
  return { url: new URL(url).origin, key };
}
