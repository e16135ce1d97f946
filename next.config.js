// JavaScript, so that an installed server reads it with no compiler.
/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  // `npm test` checks the types; doing it here too would only slow the first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  // GitLab's address for the legacy form, which tools link to with ?name= and &scopes=.
  redirects: async () => [
    { source: "/-/user_settings/personal_access_tokens", destination: "/tokens/new", permanent: false },
  ],
  // `next dev` would otherwise write files of its own into the project.
  agentRules: false,
  ...(process.env.NODE_ENV === "development" && { experimental: { agentUpgrade: false } }),
  images: { unoptimized: true },
};

export default config;
