import type { Metadata } from "next";
import { z } from "zod";
import { currentExchange, page } from "@/app/_guards/dashboard";
import { ConnectFlow } from "@/components/connect/connect-flow";
import { PresetFields } from "@/components/connect/preset-fields";
import { TargetChoice } from "@/components/connect/target-choice";
import { TargetFields } from "@/components/connect/target-fields";
import { PageHeader } from "@/components/ui/page-header";
import { formatNetwork } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { TARGET_NAMES } from "@/lib/connect/targets";
import { chosenSite, siteInput } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";

export const metadata: Metadata = { title: "Connect a site" };

const input = siteInput.extend({
  target: field.optional(z.enum(TARGET_NAMES, `must be one of ${TARGET_NAMES.join(", ")}`)),
});

export default page(
  "apiKey.manage",
  { input, load: chosenSite },
  async (auth, { target = "nginx" }, { siteId }) => {
    await requireSite(siteId);
    return (
      <>
        <PageHeader
          title="Connect a site"
          description={`Get a key for the site “${siteId}” and a configuration to paste, and see the first request arrive.`}
        />
        <ConnectFlow
          key={`${siteId} ${target}`}
          site={siteId}
          target={target}
          ownAddress={formatNetwork((await currentExchange()).client.address)}
          choice={<TargetChoice site={siteId} chosen={target} />}
        >
          <TargetFields site={siteId} target={target} />
          <PresetFields auth={auth} site={siteId} target={target} />
        </ConnectFlow>
      </>
    );
  },
);
