import { defineConfig } from "vitest/config";

const shared = { resolve: { alias: { "@": import.meta.dirname } } };
const onDatabase = { include: ["{lib,test}/**/*.db.test.ts"], testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        ...shared,
        test: {
          name: "unit",
          include: ["{lib,components,test}/**/*.test.ts"],
          exclude: ["**/*.db.test.ts"],
          testTimeout: 30_000,
        },
      },
      { ...shared, test: { ...onDatabase, name: "pglite" } },
      { ...shared, test: { ...onDatabase, name: "postgres", globalSetup: "test/support/postgres-setup.ts" } },
    ],
  },
});
