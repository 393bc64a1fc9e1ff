import type { Metadata } from "next";
import { createGuards } from "@/lib/kit/next";
import type { Auth, Policies } from "@/policies";
import { getAuthorizer } from "./dashboard";

// A refusal gives no title and is not audited here: the page meets it too, and says what it is.
const { page } = createGuards<Policies>({ authorizer: () => getAuthorizer(), respond: { page: () => null } });

type GenerateMetadata<Params> = (props: { params: Promise<Params> }) => Promise<Metadata>;

/** `generateMetadata` for a record's page. `nameOf` must find only what the caller may see. */
export function titleOf<Params>(
  kind: string,
  nameOf: (auth: Auth, params: Params) => string | Promise<string>,
): GenerateMetadata<Params> {
  async function metadata(auth: Auth, params: Params): Promise<Metadata> {
    try {
      return { title: `${await nameOf(auth, params)} · ${kind}` };
    } catch {
      return { title: kind };
    }
  }
  // Next.js calls it as it calls a page. Only the result differs, which the guard hands on unread.
  const guarded: unknown = page(
    "account.show",
    {},
    async (auth, _input, _record, { params }) => (await metadata(auth, (await params) as Params)) as never,
  );
  return guarded as GenerateMetadata<Params>;
}
