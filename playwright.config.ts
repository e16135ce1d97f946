import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser";

export default defineConfig({
  testDir: "e2e",
  // Each worker starts a server with a large directory, so more of them would cost more than they save.
  workers: 2,
  // Generous, because the other tests run beside these.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions: { executablePath: await findBrowser(), args: ["--disable-gpu"] },
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
  },
});
