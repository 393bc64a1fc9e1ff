export const DEFAULT_SITE = "default";
export const DEFAULT_WATCH = "default";
export const SIGN_IN_WATCH = "sign-in";
export const APPEAL_WATCH = "appeal";

/** What stands in a report's `watch` when no watch filed it. */
export const MANUAL = "manual";
export const IMPORT = "import";
/** Before the name of a subscribed list. */
export const LIST_PREFIX = "list-";

export const DEFAULT_WATCH_LIMITS = { name: DEFAULT_WATCH, limit: 10, windowSeconds: 60 };

/** The watches with which Doorward protects itself. They belong to the default site. */
export const OWN_WATCHES = [
  { name: SIGN_IN_WATCH, limit: 10, windowSeconds: 600, banSeconds: 900 },
  { name: APPEAL_WATCH, limit: 5, windowSeconds: 3600, banSeconds: 3600 },
];

export function isOwnWatch(siteId: string, name: string): boolean {
  return siteId === DEFAULT_SITE && (name === SIGN_IN_WATCH || name === APPEAL_WATCH);
}

/** These cannot be deleted. */
export function isBuiltInWatch(siteId: string, name: string): boolean {
  return name === DEFAULT_WATCH || isOwnWatch(siteId, name);
}
