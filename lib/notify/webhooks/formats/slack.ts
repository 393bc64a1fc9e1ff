// Slack reads a mention or a link from angle brackets, and without `verbatim` from bare text as well.
import { chatMessage } from "./chat-message";
import type { Format } from "./format";

const LONGEST_TEXT = 3000;

const escape = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const slack: Format = (notice) => {
  const { headline, quote, link } = chatMessage(notice);
  // Escapes make the text longer, and none may be cut in half.
  const fitted = escape(quote)
    .slice(0, LONGEST_TEXT - 6)
    .replace(/&\w*$|[\uD800-\uDBFF]$/, "");
  const texts = [link ? `<${link}|${escape(headline)}>` : escape(headline), quote && `\`\`\`${fitted}\`\`\``];
  const blocks = texts
    .filter(Boolean)
    .map((text) => ({ type: "section", text: { type: "mrkdwn", text, verbatim: true } }));
  return {
    body: JSON.stringify({ text: escape(headline), blocks, unfurl_links: false, unfurl_media: false }),
  };
};
