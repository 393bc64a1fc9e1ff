import { discord } from "./discord";
import type { Format } from "./format";
import { slack } from "./slack";
import { standard } from "./standard";

export const WEBHOOK_FORMATS = ["standard", "slack", "discord"] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

export const FORMATS: Record<WebhookFormat, Format> = { standard, slack, discord };
