// Each file here has what the API takes for one kind of thing, and the shape that it shares with `--json`.
import { z } from "zod";
import * as field from "@/lib/config/fields";
import type { Page } from "@/lib/db/paging";

export const pageSize = field.optional(field.integer(1, 500));
export const time = z.string().meta({ format: "date-time" });

export function pageOf(row: z.ZodType): z.ZodType {
  const nextCursor = z.string().nullable().describe("The `cursor` of the next page, or null on the last.");
  return z.object({ data: z.array(row), nextCursor });
}

export function presentPage<Row, Shown>(
  { data, nextCursor }: Page<Row, string | number>,
  present: (row: Row) => Shown,
): Page<Shown> {
  return { data: data.map(present), nextCursor: nextCursor === null ? null : String(nextCursor) };
}

export function created(path: string, body: object): Response {
  return Response.json(body, { status: 201, headers: { location: `/api/v1/${path}` } });
}
