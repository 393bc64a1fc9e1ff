import { publicRoute } from "@/app/_guards/api";
import { formatNetwork } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { isDoorwardError } from "@/lib/errors";
import { exchangeOf } from "@/lib/server/exchange";
import { appealForm, blockedPage, notBlockedPage, notice, visitOf } from "@/lib/spam/appeals/blocked-page";
import { appealInput, appealStatus, fileAppeal, visitorsBlock } from "@/lib/spam/appeals/file-appeal";
import type { Block } from "@/lib/spam/blocklist/lookup";
import { siteInput } from "@/lib/sites/list-sites";
import { DEFAULT_SITE } from "@/lib/sites/built-in";

const HEADERS = { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" };

const OUTCOMES: Record<string, string> = {
  open: "Your appeal is waiting for a moderator.",
  declined: "Your last appeal was declined.",
  accepted: "Your appeal was accepted, but another report blocks your address too.",
};

/** The visitor's own block on a site, above whatever `below` has to say about it. */
async function render(
  request: Request,
  site: string,
  below: (block: Block) => Promise<string>,
  status = 200,
): Promise<Response> {
  const { address } = exchangeOf(request.headers).client;
  const block = await visitorsBlock(address, site);
  const html = block
    ? blockedPage(visitOf(site, address, block), await below(block))
    : notBlockedPage(formatNetwork(address));
  return new Response(html, { status, headers: HEADERS });
}

export const GET = publicRoute({ input: siteInput }, (_auth, { site = DEFAULT_SITE }, _record, { request }) =>
  render(request, site, async (block) => {
    const status = await appealStatus(block, exchangeOf(request.headers).client.address);
    return (status ? notice(OUTCOMES[status]!) : "") + (status === "open" ? "" : appealForm(site));
  }),
);

export const POST = publicRoute(
  { input: siteInput, body: false },
  async (auth, { site = DEFAULT_SITE }, _record, { request }) => {
    const typed = Object.fromEntries(new URLSearchParams(await request.text()));
    try {
      await fileAppeal(
        exchangeOf(request.headers).client,
        auth.context.origin,
        parseInput(appealInput, { ...typed, site }),
      );
      return new Response(null, { status: 303, headers: { location: `/appeal?site=${site}` } });
    } catch (error) {
      if (!isDoorwardError(error)) throw error;
      return render(
        request,
        site,
        () => Promise.resolve(notice(error.message) + appealForm(site, typed)),
        error.status,
      );
    }
  },
);
