import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser";

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/support/postgres-setup.ts",
  // Each worker starts a server with a large directory, so more of them would cost more than they save.
  workers: 2,
  // Generous, because the other tests run beside these.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions: {
      executablePath: await findBrowser(),
      // A page lives for seconds, too short for the optimizing compilers to earn back their work.
      args: ["--disable-gpu", "--js-flags=--no-turbofan --no-maglev"],
    },
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
  },
});
