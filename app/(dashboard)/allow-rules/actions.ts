"use server";

import { action } from "@/app/_guards/dashboard";
import {
  allowAddress,
  allowInput,
  byRuleId,
  findAllowRule,
  removeAllowRule,
} from "@/lib/spam/allow/allow-rules";
import { callersSite } from "@/lib/sites/list-sites";

export const allowAddressAction = action(
  "allowRule.manage",
  { input: allowInput, load: callersSite },
  allowAddress,
);

export const removeAllowRuleAction = action(
  "allowRule.manage",
  { input: byRuleId, load: findAllowRule },
  removeAllowRule,
);
