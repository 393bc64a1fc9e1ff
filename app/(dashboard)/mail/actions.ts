"use server";

import { action } from "@/app/_guards/dashboard";
import { sendTestMail, testMailInput } from "@/lib/notify/mail/send-test-mail";

export const sendTestMailAction = action("system.testMail", { input: testMailInput }, sendTestMail);
