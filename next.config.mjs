/** @type {import("next").NextConfig} */
export default {
  // The package carries the built server with its own copy of Next.js: see scripts/build-web.mjs.
  output: "standalone",
  outputFileTracingRoot: import.meta.dirname,
  // `next dev` would write an AGENTS.md into the checkout.
  agentRules: false,
  poweredByHeader: false,
  images: { unoptimized: true },
  // Next.js would keep its cache inside the installed package, which may be read-only.
  experimental: { isrFlushToDisk: false },
  // `npm run check` type-checks the source.
  typescript: { ignoreBuildErrors: true },
  // The server's only log is the front's, in JSON lines.
  logging: false,
  allowedDevOrigins: ["127.0.0.1"],
  redirects: () => [
    { source: "/", destination: "/spam-reports", permanent: false },
    { source: "/spam_reports/:path*", destination: "/spam-reports/:path*", permanent: true },
  ],
};
