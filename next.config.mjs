/** @type {import("next").NextConfig} */
export default {
  // The package carries the built server with its own copy of Next.js: see scripts/build-web.mjs.
  output: "standalone",
  outputFileTracingRoot: import.meta.dirname,
  turbopack: { resolveAlias: { "next/navigation.js": "next/navigation" } },
  poweredByHeader: false,
  images: { unoptimized: true },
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
