import { route } from "@/app/_guards/dashboard";
import { streamed } from "@/app/_guards/streamed";
import { exportInput, exportReports } from "@/lib/lists/exports/export-reports";
import { chosenSite } from "@/lib/sites/list-sites";

export const GET = route(
  "spamReport.show",
  { input: exportInput, load: chosenSite },
  async (auth, input, site) => {
    const { fileName, contentType, text } = await exportReports(auth, { ...input, site: site.siteId });
    return new Response(streamed(text), {
      headers: {
        "content-type": contentType,
        "content-disposition": `attachment; filename="${fileName}"`,
        "cache-control": "no-store",
      },
    });
  },
);
