interface Refusal {
  status: number;
  error: string;
  title: string;
  message: string;
  appealUrl?: string;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function page({ title, message, appealUrl }: Refusal): string {
  const appeal = appealUrl
    ? `<p><a href="${escapeHtml(appealUrl)}">Ask for the block to be lifted</a></p>`
    : "";
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<main style="max-width:28rem;margin:20vh auto;padding:0 1rem;font:1rem/1.5 system-ui,sans-serif">
<h1>${title}</h1><p>${message}</p>${appeal}
</main>
</html>`;
}

/** A page for a browser, the API's error shape for anything else. Never cached: it is about one visitor. */
function respond(request: Request, refusal: Refusal): Response {
  const { status, error, message, appealUrl } = refusal;
  const headers = { "cache-control": "no-store" };
  if (request.headers.get("accept")?.includes("text/html")) {
    return new Response(page(refusal), {
      status,
      headers: { ...headers, "content-type": "text/html; charset=utf-8" },
    });
  }
  return Response.json({ error, message, appealUrl }, { status, headers });
}

export function blockedResponse(request: Request, appealUrl: string): Response {
  const message = "Requests from your address are blocked.";
  return respond(request, { status: 403, error: "blocked", title: "Access blocked", message, appealUrl });
}

/** Not a 403: the visitor has done nothing, and there is no report to appeal against. */
export function unavailableResponse(request: Request): Response {
  const message = "Your request could not be checked. Try again in a moment.";
  return respond(request, { status: 503, error: "unavailable", title: "Temporarily unavailable", message });
}
