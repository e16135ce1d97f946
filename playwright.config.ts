import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser";

export default defineConfig({
  testDir: "e2e",
  // One worker, so that the tests share one server and its large directory.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions: { executablePath: await findBrowser() }, screenshot: "only-on-failure", actionTimeout: 15_000 },
});
