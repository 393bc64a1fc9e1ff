"use server";

import { action } from "@/app/_guards/dashboard";
import { dismissRefusals } from "@/lib/notify/mail/refused-mail";
import { sendTestMail, testMailInput } from "@/lib/notify/mail/send-test-mail";

export const sendTestMailAction = action("system.testMail", { input: testMailInput }, sendTestMail);
export const dismissRefusalsAction = action("system.testMail", {}, dismissRefusals);
