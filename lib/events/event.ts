/** One thing that a visitor did. */
export type Event = {
  /** `gate`, `access-log`, `ssh`, a filter's name, or whatever an application calls it. */
  kind: string;
  ip: string;
  /** ISO 8601. */
  at?: string;
  method?: string;
  host?: string;
  path?: string;
  status?: number;
  userAgent?: string;
  user?: string;
  /** The line of the log. */
  line?: string;
};

/** What an event says besides its kind, its address and its time. */
export type EventFields = {
  [Field in Exclude<keyof Event, "kind" | "ip" | "at">]?: Event[Field] | undefined;
};

export const GATE = "gate";
export const ACCESS_LOG = "access-log";
export const SSH = "ssh";
/** The kind that evidence gives an attempt that named its watch. */
export const CAST = "cast";

/** Of one request to `POST /api/v1/events`. */
export const MOST_EVENTS = 1000;
export const MOST_EVENT_BYTES = 1024 * 1024;
