import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser";

export default defineConfig({
  testDir: "e2e",
  // Each worker starts a server with a large directory, so more of them would cost more than they save.
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions: { executablePath: await findBrowser() }, screenshot: "only-on-failure", actionTimeout: 15_000 },
});
