import { route } from "@/app/_guards/dashboard";
import { exportInput, exportReports } from "@/lib/lists/exports/export-reports";
import { chosenSite } from "@/lib/sites/list-sites";

export const GET = route(
  "spamReport.show",
  { input: exportInput, load: chosenSite },
  async (auth, input, site) => {
    const { fileName, contentType, text } = await exportReports(auth, { ...input, site: site.siteId });
    const body = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const next = await text.next();
        if (next.done) controller.close();
        else controller.enqueue(Buffer.from(next.value));
      },
      cancel: async () => void (await text.return(undefined)),
    });
    return new Response(body, {
      headers: {
        "content-type": contentType,
        "content-disposition": `attachment; filename="${fileName}"`,
        "cache-control": "no-store",
      },
    });
  },
);
