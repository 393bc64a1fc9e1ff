// doorward.config.mjs:
//
//   import { defineConfig } from "doorward";
//   export default defineConfig({ authorize: ({ user }) => user?.email?.endsWith("@example.com") === true });
import type { AttemptStore, Awaitable } from "./attempt-store.ts";

export type { AttemptStore, AttemptWindow } from "./attempt-store.ts";

export interface AuthorizeRequest {
  /** Null when nobody is signed in. */
  user: { id: string; email: string | null; name: string | null; roles: string[] } | null;
  /** The client's address, after the trusted proxies. */
  ip: string;
  headers: Headers;
  /** What happens with no hook: whether the user may list the reports of any site. */
  allowedByDefault: boolean;
}

/** The attempt that is about to file a report. */
export interface Attempt {
  site: string;
  watch: string;
  ip: string;
  abuserId: string | null;
  meta: unknown;
}

/** True lets the report be filed. False, or a string that gives the reason, vetoes it. */
export type ReportCondition = (attempt: Attempt) => Awaitable<boolean | string>;

export interface BlockedVisit {
  ip: string;
  reference: string;
  /** Null for a block that lasts until it is cleared. */
  expiresAt: Date | null;
  appealUrl: string;
}

export interface ApiError {
  status: number;
  error: string;
  message: string;
  reasons?: unknown[];
}

export interface DoorwardConfig {
  /** Guards the dashboard. False refuses, true goes by the user's roles, a list names the roles to act with. */
  authorize?: (request: AuthorizeRequest) => Awaitable<boolean | readonly string[]>;
  /** By name. All must pass for a report to be filed. */
  conditions?: Record<string, ReportCondition>;
  /** Takes the place of `DOORWARD_ATTEMPT_STORE`. */
  attemptStore?: AttemptStore;
  /** The HTML of the 403 page. */
  blockedPage?: (visit: BlockedVisit) => Awaitable<string>;
  /** The JSON body of an API error. The status and headers stay. */
  renderError?: (error: ApiError) => unknown;
}

export function defineConfig(config: DoorwardConfig): DoorwardConfig {
  return config;
}
