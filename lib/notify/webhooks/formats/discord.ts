import { chatMessage } from "./chat-message";
import type { Format } from "./format";

const SUPPRESS_EMBEDS = 4;

export const discord: Format = (notice) => {
  const { headline, quote, link } = chatMessage(notice);
  // A slug may hold an underscore, and an IPv6 address an emoji's name such as :100:.
  const escaped = headline.replace(/\S*(?:_|:\w+:)\S*/g, "`$&`");
  const content = [escaped, quote && `\`\`\`\n${quote}\n\`\`\``, link].filter(Boolean).join("\n");
  return { body: JSON.stringify({ content, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS }) };
};
