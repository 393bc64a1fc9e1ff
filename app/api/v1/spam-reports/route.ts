import { apiRoute } from "@/app/_guards/api";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { listInput, listReports } from "@/lib/spam/reports/list-reports";
import { callersSite } from "@/lib/sites/list-sites";

export const GET = apiRoute("spamReport.show", { input: listInput, load: callersSite }, listReports);

export const POST = apiRoute(
  "spamReport.create",
  { input: blockInput, load: callersSite },
  async (auth, input) => {
    const report = await blockAddress(auth, input);
    return Response.json(report, { status: 201, headers: { location: `/api/v1/spam-reports/${report.id}` } });
  },
);
