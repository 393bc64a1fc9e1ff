import type { Notice } from "../events";

/** Shapes a notice into the body and headers of a request. */
export type Format = (
  notice: Notice,
  secret: string | null,
) => { body: string; headers?: Record<string, string> };
