import { publicRoute } from "@/app/_guards/api";
import { checkHealth } from "@/lib/spam/health";

export const GET = publicRoute({}, async () => {
  const health = await checkHealth();
  return Response.json(health, {
    status: health.status === "ok" ? 200 : 503,
    headers: { "cache-control": "no-store" },
  });
});
