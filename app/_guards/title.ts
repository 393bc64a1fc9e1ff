import type { Metadata } from "next";
import type { Auth } from "@/policies";
import { getAuthorizer } from "./dashboard";

/** `generateMetadata` for a record's page. `nameOf` must find only what the caller may see. */
export function titleOf<Params>(
  kind: string,
  nameOf: (auth: Auth, params: Params) => string | Promise<string>,
): (props: { params: Promise<Params> }) => Promise<Metadata> {
  return async ({ params }) => {
    const [auth, given] = await Promise.all([getAuthorizer(), params]);
    try {
      return { title: `${await nameOf(auth, given)} · ${kind}` };
    } catch {
      // The page meets the same failure, and says what it is.
      return { title: kind };
    }
  };
}
