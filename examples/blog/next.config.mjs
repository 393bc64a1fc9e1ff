/** @type {import("next").NextConfig} */
export default {
  // Lets a guarded page answer 401 and 403.
  experimental: { authInterrupts: true },
  // Only because this example lies inside another project, which Next.js would take for its root.
  turbopack: { root: import.meta.dirname },
  agentRules: false,
};
