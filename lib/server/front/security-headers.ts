const COMMON = {
  "x-content-type-options": "nosniff",
  "x-frame-options": "DENY",
  // One-time links carry their token in the URL.
  "referrer-policy": "same-origin",
};

export const BLOCKED_PAGE_HEADERS = {
  ...COMMON,
  "content-type": "text/html; charset=utf-8",
  "cache-control": "no-store",
  "content-security-policy":
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
};

/** Next.js finds the nonce in the policy and puts it on its scripts. React's development build needs eval. */
export function securityHeaders(
  nonce: string,
  { secure, dev }: { secure: boolean; dev: boolean },
): Record<string, string> {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ];
  return {
    ...COMMON,
    "content-security-policy": policy.join("; "),
    "cross-origin-opener-policy": "same-origin",
    "permissions-policy": "camera=(), geolocation=(), microphone=()",
    ...(secure && { "strict-transport-security": "max-age=15552000" }),
  };
}
