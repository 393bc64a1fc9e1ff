import { publicRoute } from "@/app/_guards/api";
import { NotFoundError } from "@/lib/errors";

/** An API caller gets JSON for a mistyped path too. */
export const GET = publicRoute({}, () => {
  throw new NotFoundError("There is no such route. /api/v1/openapi.json lists them.");
});

export const POST = GET;
export const PUT = GET;
export const PATCH = GET;
export const DELETE = GET;
