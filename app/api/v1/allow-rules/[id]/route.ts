import { apiRoute } from "@/app/_guards/api";
import { allowRuleInputs, presentAllowRule } from "@/lib/server/resources/allow-rules";
import { changeAllowRule, findAllowRule, removeAllowRule } from "@/lib/spam/allow/allow-rules";

export const GET = apiRoute(
  "allowRule.manage",
  { input: allowRuleInputs.show, load: findAllowRule },
  (_auth, _input, rule) => presentAllowRule(rule),
);

export const PATCH = apiRoute(
  "allowRule.manage",
  { input: allowRuleInputs.change, load: findAllowRule },
  async (auth, input) => presentAllowRule(await changeAllowRule(auth, input)),
);

export const DELETE = apiRoute(
  "allowRule.manage",
  { input: allowRuleInputs.show, load: findAllowRule },
  removeAllowRule,
);
