"use server";

import { action } from "@/app/_guards/dashboard";
import { letIn, letInInput, siteToLetInOn } from "@/lib/spam/addresses/let-in";
import { byPassId, findPass, revokePass } from "@/lib/spam/addresses/passes";

export const letInAction = action("spamReport.clear", { input: letInInput, load: siteToLetInOn }, letIn);

export const revokePassAction = action("spamReport.restore", { input: byPassId, load: findPass }, revokePass);
