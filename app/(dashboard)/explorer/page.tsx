import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { ExplorerForm } from "@/components/explorer/explorer-form";
import { ExplorerResult } from "@/components/explorer/explorer-result";
import { Alert } from "@/components/ui/alert";
import { PageHeader } from "@/components/ui/page-header";
import { isDoorwardError } from "@/lib/errors";
import {
  explorableSites,
  explorableUsers,
  exploreAccess,
  exploredSite,
  exploreInput,
} from "@/lib/identity/explorer/explore";

export const metadata: Metadata = { title: "Access explorer" };

/** A mistyped report leaves the form in place. */
function asMessage(error: unknown): string {
  if (isDoorwardError(error) && error.status === 404) return error.message;
  throw error;
}

export default page(
  "access.explore",
  { input: exploreInput, load: exploredSite },
  async (auth, input, { siteId }) => {
    const { user, report } = input;
    const [users, sites, result] = await Promise.all([
      explorableUsers(auth),
      explorableSites(auth),
      user ? exploreAccess(auth, { siteId, user, report }).catch(asMessage) : undefined,
    ]);
    // A link may name the user by email, while the select knows ids.
    const chosen = typeof result === "object" && !users.more ? result.user.id : user;
    return (
      <>
        <PageHeader
          title="Access explorer"
          description="Each rule is asked as the user, by the same policies that judge their requests."
        />
        <ExplorerForm query={{ user: chosen, report, site: siteId }} users={users} sites={sites} />
        {typeof result === "string" ? (
          <Alert tone="warning">{result}</Alert>
        ) : (
          <ExplorerResult result={result} />
        )}
      </>
    );
  },
);
