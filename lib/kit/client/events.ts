/** One thing that a visitor did. Doorward's watches decide whether it counts. */
export interface VisitorEvent {
  /** Your own name for it, such as `sign-in-failed`: what a watch's `--on` names. */
  kind: string;
  /** `undefined`, which `visitorAddress` gives for an unreadable header, gets the event rejected. */
  ip: string | undefined;
  /** Now, unless given. */
  at?: string | Date;
  method?: string;
  host?: string;
  path?: string;
  status?: number;
  userAgent?: string;
  user?: string;
  line?: string;
}

export interface EventsResult {
  accepted: number;
  /** How many counted on a watch. */
  counted: number;
  /** New reports. */
  filed: number;
  rejected: { index: number; reason: string }[];
  /** Doorward did not answer, so the events may not have counted. */
  degraded: boolean;
}
