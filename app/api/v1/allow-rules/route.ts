import { apiRoute } from "@/app/_guards/api";
import { allowRuleInputs, presentAllowRule } from "@/lib/server/resources/allow-rules";
import { created, presentPage } from "@/lib/server/resources/pages";
import { callersSite } from "@/lib/sites/list-sites";
import { requireSite } from "@/lib/sites/require-site";
import { allowAddress, listAllowRules } from "@/lib/spam/allow/allow-rules";

export const GET = apiRoute(
  "allowRule.manage",
  { input: allowRuleInputs.list, load: callersSite },
  async (auth, { limit, ...query }, site) => {
    await requireSite(site.siteId);
    return presentPage(await listAllowRules(auth, site, query, limit), presentAllowRule);
  },
);

export const POST = apiRoute(
  "allowRule.manage",
  { input: allowRuleInputs.create, load: callersSite },
  async (auth, input) => {
    const rule = await allowAddress(auth, input);
    return created(`allow-rules/${rule.id}`, presentAllowRule(rule));
  },
);
