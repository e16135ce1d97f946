import { defineConfig } from "vitest/config";

const project = (test: object) => ({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    isolate: false,
    setupFiles: "test/support/fresh-modules.ts",
    testTimeout: 180_000,
    hookTimeout: 180_000,
    ...test,
  },
});
const onDatabase = ["{lib,test}/**/*.db.test.ts"];
// On PostgreSQL alone.
const onServer = ["{lib,test}/**/*.pg.test.ts"];
// The embedded engine is slow to start. These walk every route and field, or depend on the engine the most.
const embeddedCore = [
  "test/routes/every-route",
  "test/graphql/every-field",
  "test/api/outage",
  "test/cli/first-token",
  "test/faults/crash",
  "test/notices/notices",
  "test/review/records",
  "test/stored/upgrade",
  "test/tokens/{freshness,races}",
].map((name) => `${name}.db.test.ts`);

export default defineConfig({
  test: {
    maxWorkers: 2,
    reporters: "dot",
    projects: [
      project({ name: "unit", include: ["{lib,components,test}/**/*.test.ts"], exclude: [...onDatabase, ...onServer] }),
      project({ name: "pglite", include: process.env.EMBEDDED_TESTS === "core" ? embeddedCore : onDatabase }),
      project({
        name: "postgres",
        include: [...onDatabase, ...onServer],
        globalSetup: "test/support/postgres-setup.ts",
      }),
    ],
  },
});
