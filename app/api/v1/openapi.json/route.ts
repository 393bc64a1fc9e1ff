import { publicRoute } from "@/app/_guards/api";
import { openApiDocument } from "@/lib/server/openapi/document";

export const GET = publicRoute({}, openApiDocument);
